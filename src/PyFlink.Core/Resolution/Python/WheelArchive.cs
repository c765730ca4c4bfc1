using System.Text;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python;

/// <summary>An open wheel, and its <c>.dist-info</c> folder.</summary>
internal sealed class WheelArchive : IDisposable
{
    public const int MaximumMetadataBytes = 32 << 20;

    private readonly Location? _namedAt;

    private WheelArchive(ZipReader zip, Location? namedAt)
    {
        (Zip, _namedAt) = (zip, namedAt);
        DistInfo = FindMetadata(zip.Entries, entry => entry.Name, FileName)
            ?.Name[..^"METADATA".Length]
            ?? throw Invalid("it has no .dist-info/METADATA of its own");
    }

    public ZipReader Zip { get; }

    /// <summary>The folder's name, with its slash.</summary>
    public string DistInfo { get; }

    public string FileName => Path.GetFileName(Zip.Path);

    public static WheelArchive Open(string path, Location? namedAt)
    {
        var zip = ZipReader.Open(path);
        try
        {
            return new(zip, namedAt);
        }
        catch
        {
            zip.Dispose();
            throw;
        }
    }

    /// <summary>The METADATA of the package that the file is named for. Some wheels also carry that of a package they vendor.</summary>
    public static T? FindMetadata<T>(
        IReadOnlyList<T> entries,
        Func<T, string> nameOf,
        string fileName
    )
        where T : class
    {
        var wanted = PackageName.Normalize(fileName.Split('-')[0]) + "-";
        T? found = null;

        // The folder is conventionally last.
        for (var i = entries.Count - 1; i >= 0; i--)
        {
            var name = nameOf(entries[i]);
            if (
                name.EndsWith("METADATA", StringComparison.Ordinal)
                && name.Split('/', '\\') is [var folder, "METADATA"]
                && folder.EndsWith(".dist-info", StringComparison.OrdinalIgnoreCase)
                && PackageName.Normalize(folder) is var normal
                && normal.StartsWith(wanted, StringComparison.Ordinal)
            )
            {
                found = entries[i];
                if (char.IsAsciiDigit(normal[wanted.Length]))
                {
                    break;
                }
            }
        }

        return found;
    }

    /// <summary>A file of the <c>.dist-info</c> folder, or null when there is none.</summary>
    public string? ReadInfo(string name)
    {
        if (Zip.Find(DistInfo + name) is not { } entry)
        {
            return null;
        }

        var text =
            entry.Size <= MaximumMetadataBytes
                ? Encoding.UTF8.GetString(Zip.Read(entry))
                : throw Problems.LimitExceeded.Exception(
                    _namedAt,
                    $"{name} of '{FileName}' is larger than {Wording.FileSize(MaximumMetadataBytes)}.",
                    "Use another version of the package."
                );
        Zip.ReleaseBuffer();
        return text;
    }

    /// <summary>The wheel specification: stop at a newer major version, and warn of a newer minor one.</summary>
    public void CheckFormat(DiagnosticLog log)
    {
        var version = new MetadataHeaders(
            ReadInfo("WHEEL") ?? throw Invalid("it has no WHEEL file")
        ).First("Wheel-Version")
            ?? throw Invalid("its WHEEL file states no Wheel-Version");
        if (version.Split('.') is not ["0" or "1", .. var minor])
        {
            throw Invalid(
                $"it is in version {version} of the wheel format, and only version 1 is known"
            );
        }

        if (version[0] == '1' && minor is [not "0", ..])
        {
            log.Report(
                Problems.NewerWheelFormat.At(
                    _namedAt,
                    $"'{FileName}' is in version {version} of the wheel format, and was installed as 1.0.",
                    "Check that the package works."
                )
            );
        }
    }

    public DiagnosticException Invalid(string reason) =>
        Problems.InvalidWheel.Exception(
            _namedAt,
            $"'{FileName}' is not a valid wheel: {reason}.",
            "Use another version, or build it again."
        );

    public void Dispose() => Zip.Dispose();
}
