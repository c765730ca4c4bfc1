using System.IO.Hashing;
using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Packaging.Wheels;

/// <summary>The one folder that all wheels write to. The first to write a path keeps it.</summary>
internal sealed class InstalledFiles
{
    private readonly List<PackedFile> _files = [];
    private readonly Dictionary<string, PackedFile> _byName = [];
    private readonly Dictionary<string, PackedFile> _firstInFolder = [];
    private readonly Dictionary<string, Location> _wheelLocations = [];
    private readonly List<Overlap> _overlaps = [];
    private readonly List<PackedFile> _pthFiles = [];

    public void Add(List<PackedFile> files, Location namedAt)
    {
        _byName.EnsureCapacity(_byName.Count + files.Count);
        _wheelLocations[files[0].Origin] = namedAt;
        foreach (var file in files)
        {
            if (_byName.TryAdd(file.Name, file))
            {
                _files.Add(file);
                NoteFolders(file);
            }
            else if (Differ(_byName[file.Name], file))
            {
                _overlaps.Add(new(_byName[file.Name].Origin, file.Origin, file.Name));
            }
        }
    }

    public List<PackedFile> Finish(DiagnosticLog log)
    {
        // No disk can hold a file and a folder of one name.
        foreach (var folder in _firstInFolder.Keys)
        {
            if (_byName.TryGetValue(folder, out var file))
            {
                _files.Remove(file);
                _overlaps.Add(new(_firstInFolder[folder].Origin, file.Origin, folder));
            }
        }

        if (_overlaps.Count > 0)
        {
            ReportOverlaps(log);
        }

        foreach (var file in _pthFiles)
        {
            var text =
                $"'{Path.GetFileName(file.Origin)}' has {file.Name}, which will not run: "
                + "Python runs .pth files only in site-packages.";
            var fix =
                "If the package needs it, call site.addsitedir() on its folder. "
                + $"If not, add {Problems.PthFileIgnored.Code} to NoWarn.";
            log.Report(Problems.PthFileIgnored.At(_wheelLocations[file.Origin], text, fix));
        }

        return _files;
    }

    private static bool Differ(PackedFile a, PackedFile b) =>
        a.Size != b.Size || Checksum(a) != Checksum(b);

    private static uint Checksum(PackedFile file) =>
        file is ArchivedFile archived ? archived.Entry.Crc32 : Crc32.HashToUInt32(file.Read());

    private void NoteFolders(PackedFile file)
    {
        var name = file.Name.AsSpan();

        // setuptools wrote *-nspkg.pth for namespace packages, which Python 3 finds without it.
        if (!name.Contains('/') && name.EndsWith(".pth") && !name.EndsWith("-nspkg.pth"))
        {
            _pthFiles.Add(file);
        }

        var folders = _firstInFolder.GetAlternateLookup<ReadOnlySpan<char>>();
        var slash = name.LastIndexOf('/');
        while (slash > 0 && folders.TryAdd(name[..slash], file))
        {
            slash = name[..slash].LastIndexOf('/');
        }
    }

    private void ReportOverlaps(DiagnosticLog log)
    {
        var byWheels = _overlaps.GroupBy(each => each with { Name = "" }, each => each.Name);
        foreach (var pair in byWheels)
        {
            var kept = Path.GetFileName(pair.Key.Kept);
            var hidden = Path.GetFileName(pair.Key.Hidden);
            var paths =
                pair.Count() > 3 ? pair.Take(2).Append($"{pair.Count() - 2} more paths") : pair;
            log.Report(
                Problems.WheelsOverlap.At(
                    _wheelLocations[pair.Key.Hidden],
                    $"'{kept}' and '{hidden}' write different content to {Wording.List(paths)}. "
                        + $"That of '{kept}' is kept.",
                    "If they are two editions of one package, require only one."
                )
            );
        }
    }

    private sealed record Overlap(string Kept, string Hidden, string Name);
}
