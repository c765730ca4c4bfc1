using System.Formats.Tar;
using System.IO.Compression;
using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Engines.Local.Toolchain;

/// <summary>Unpacks a program's zip or tar.gz, with nothing outside the given folder.</summary>
internal sealed class RuntimeArchive
{
    private const long MaximumBytes = 4L << 30;
    private const UnixFileMode Plain = (UnixFileMode)0b110_100_100;
    private const UnixFileMode Executable = (UnixFileMode)0b111_101_101;

    private readonly string _archive;
    private readonly string _folder;
    private long _bytes;

    private RuntimeArchive(string archive, string folder)
    {
        _archive = archive;
        _folder = RealPath.Of(Directory.CreateDirectory(folder).FullName)!;
    }

    public static void Unpack(string archive, string folder, CancellationToken cancellation)
    {
        var unpacker = new RuntimeArchive(archive, folder);
        if (archive.EndsWith(".zip", StringComparison.OrdinalIgnoreCase))
        {
            unpacker.UnpackZip(cancellation);
            return;
        }

        try
        {
            unpacker.UnpackTar(cancellation);
        }
        catch (Exception exception) when (exception is InvalidDataException or IOException)
        {
            throw unpacker.Failure(exception.Message);
        }
    }

    /// <summary>Writes one entry of a zip.</summary>
    public static void Extract(
        ZipReader zip,
        ZipEntry entry,
        string path,
        bool executable,
        CancellationToken cancellation
    )
    {
        using var file = Create(path, executable);
        zip.CopyTo(entry, file, cancellation);
    }

    private static FileStream Create(string path, bool executable)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = executable ? Executable : Plain;
        }

        return new(path, options);
    }

    private void UnpackZip(CancellationToken cancellation)
    {
        using var zip = ZipReader.Open(_archive);
        foreach (var entry in zip.Entries.Where(entry => !entry.IsFolder))
        {
            Count(entry.Size);
            Extract(zip, entry, PathOf(entry.Name), entry.IsExecutable, cancellation);
        }
    }

    private void UnpackTar(CancellationToken cancellation)
    {
        using var content = new GZipStream(File.OpenRead(_archive), CompressionMode.Decompress);
        using var tar = new TarReader(content);
        var links = new List<TarEntry>();
        while (tar.GetNextEntry() is { } entry)
        {
            cancellation.ThrowIfCancellationRequested();
            switch (entry.EntryType)
            {
                case TarEntryType.RegularFile or TarEntryType.V7RegularFile:
                    Write(entry);
                    break;
                case TarEntryType.HardLink:
                    Copy(PathOf(entry.LinkName), PathOf(entry.Name));
                    break;
                case TarEntryType.SymbolicLink:
                    links.Add(entry);
                    break;
            }
        }

        // Links come last, so that no file is written through one. They are checked once all
        // are there, since one may lead through another.
        links.ForEach(Link);
        links.ForEach(link => RequireInside(PathOf(link.Name), link));
    }

    private void Write(TarEntry entry)
    {
        Count(entry.Length);
        using var file = Create(PathOf(entry.Name), entry.Mode.HasFlag(UnixFileMode.UserExecute));
        entry.DataStream?.CopyTo(file);
    }

    private void Copy(string source, string path)
    {
        Count(new FileInfo(source).Length);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.Copy(source, path);
    }

    private void Link(TarEntry link)
    {
        var path = PathOf(link.Name);
        var parent = Path.GetDirectoryName(path)!;
        RequireInside(parent, link);
        Directory.CreateDirectory(parent);
        File.CreateSymbolicLink(path, link.LinkName);
    }

    private void RequireInside(string path, TarEntry link)
    {
        var separator = Path.DirectorySeparatorChar;
        var real = RealPath.Of(path) + separator;
        if (!real.StartsWith(_folder + separator, StringComparison.Ordinal))
        {
            throw Failure($"The link '{link.Name}' leads out of the archive's folder.");
        }
    }

    private void Count(long bytes)
    {
        if (bytes > MaximumBytes - _bytes)
        {
            throw Failure($"It holds more than {Wording.FileSize(MaximumBytes)}.");
        }

        _bytes += bytes;
    }

    private string PathOf(string name) => Path.Combine(_folder, EntryName.Checked(name, _archive));

    private DiagnosticException Failure(string reason) =>
        Problems.RuntimeNotUnpacked.Exception(
            null,
            $"'{Path.GetFileName(_archive)}' cannot be unpacked: {reason}",
            "Check the mirror that served it, and that the cache's disk has room."
        );
}
