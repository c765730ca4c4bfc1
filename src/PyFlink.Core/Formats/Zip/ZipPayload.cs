using System.IO.Compression;

namespace PyFlink.Core.Formats.Zip;

/// <summary>An entry's content, compressed ahead so that many can be at once.</summary>
internal sealed record ZipPayload(
    ZipMethod Method,
    uint Crc32,
    long Size,
    ReadOnlyMemory<byte> Bytes
)
{
    public static ZipPayload Store(ReadOnlyMemory<byte> content) =>
        new(ZipMethod.Stored, CrcOf(content.Span), content.Length, content);

    /// <summary>Content that deflating does not shrink is stored.</summary>
    public static ZipPayload Deflate(
        ReadOnlySpan<byte> content,
        CompressionLevel level = CompressionLevel.Optimal
    )
    {
        var compressed = new MemoryStream((content.Length / 2) + 64);
        using (var deflater = new DeflateStream(compressed, level, leaveOpen: true))
        {
            deflater.Write(content);
        }

        var bytes = compressed.GetBuffer().AsMemory(0, (int)compressed.Length);
        return bytes.Length < content.Length
            ? new(ZipMethod.Deflated, CrcOf(content), content.Length, bytes)
            : Store(content.ToArray());
    }

    private static uint CrcOf(ReadOnlySpan<byte> content) =>
        System.IO.Hashing.Crc32.HashToUInt32(content);
}
