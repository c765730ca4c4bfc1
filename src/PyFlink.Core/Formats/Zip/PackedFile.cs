using System.IO.Compression;

namespace PyFlink.Core.Formats.Zip;

/// <summary>A file on its way into an archive, wherever its bytes are now.</summary>
internal abstract record PackedFile(string Name)
{
    public bool IsExecutable { get; init; }

    /// <summary>The path of the file, or of the archive that holds it.</summary>
    public abstract string Origin { get; }

    public abstract long Size { get; }

    public abstract byte[] Read();

    /// <summary>The first bytes, or all of a shorter file.</summary>
    public abstract byte[] ReadStart(int count);

    public abstract void WriteTo(ZipWriter writer);

    public bool HasSameContent(PackedFile other) => Read().AsSpan().SequenceEqual(other.Read());
}

/// <summary>An entry of an open archive. It is written without being inflated.</summary>
internal sealed record ArchivedFile(string Name, ZipReader Archive, ZipEntry Entry)
    : PackedFile(Name)
{
    public override string Origin => Archive.Path;

    public override long Size => Entry.Size;

    public override byte[] Read() => Archive.Read(Entry);

    public override byte[] ReadStart(int count) => Archive.ReadStart(Entry, count);

    public override void WriteTo(ZipWriter writer) =>
        writer.Copy(Name, Archive, Entry, IsExecutable);
}

internal sealed record DiskFile(
    string Name,
    string Path,
    CompressionLevel Level = CompressionLevel.Optimal
) : PackedFile(Name)
{
    public override string Origin => Path;

    public override long Size => Disk.Info(Path).Length;

    public override byte[] Read() =>
        TextFile.ReadBytes(Path, maximumBytes: ZipReader.MaximumEntrySize);

    public override byte[] ReadStart(int count)
    {
        using var file = Disk.OpenRead(Path);
        var start = new byte[Math.Min(count, file.Length)];
        file.ReadExactly(start);
        return start;
    }

    public override void WriteTo(ZipWriter writer) =>
        writer.AddFile(Name, Path, Level, IsExecutable);
}

/// <param name="MadeFrom">The path that a diagnostic about it should name.</param>
internal sealed record GeneratedFile(string Name, byte[] Content, string MadeFrom)
    : PackedFile(Name)
{
    public override string Origin => MadeFrom;

    public override long Size => Content.Length;

    public override byte[] Read() => Content;

    public override byte[] ReadStart(int count) => Content[..Math.Min(count, Content.Length)];

    public override void WriteTo(ZipWriter writer) =>
        writer.Add(Name, ZipPayload.Deflate(Content), IsExecutable);
}
