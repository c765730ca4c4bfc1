namespace PyFlink.Core.Formats.Zip;

/// <summary>APPNOTE 4.4.5.</summary>
internal enum ZipMethod : ushort
{
    Stored = 0,
    Deflated = 8,
}

/// <summary>What an archive's central directory says of one entry.</summary>
/// <param name="Name">As in the archive: see <see cref="EntryName"/> before trusting it.</param>
/// <param name="UnixMode">0 when the archive was not made on Unix.</param>
internal sealed record ZipEntry(
    string Name,
    ZipMethod Method,
    uint Crc32,
    long CompressedSize,
    long Size,
    long HeaderOffset,
    int UnixMode
)
{
    public bool IsFolder => Name.EndsWith('/');

    public bool IsExecutable => !IsFolder && (UnixMode & 0b001_001_001) != 0;

    /// <summary>Whether two entries hold the same bytes, judged without inflating them.</summary>
    public bool HasSameContent(ZipEntry other) => Crc32 == other.Crc32 && Size == other.Size;
}
