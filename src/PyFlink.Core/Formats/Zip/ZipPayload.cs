using System.IO.Compression;

namespace PyFlink.Core.Formats.Zip;

/// <summary>An entry's content, ready to write. Compressing is apart from writing so that it can be done in parallel.</summary>
internal sealed record ZipPayload(
    ZipMethod Method,
    uint Crc32,
    long Size,
    ReadOnlyMemory<byte> Bytes
)
{
    public static ZipPayload Store(ReadOnlyMemory<byte> content) =>
        new(
            ZipMethod.Stored,
            System.IO.Hashing.Crc32.HashToUInt32(content.Span),
            content.Length,
            content
        );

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

        return compressed.Length < content.Length
            ? new(
                ZipMethod.Deflated,
                System.IO.Hashing.Crc32.HashToUInt32(content),
                content.Length,
                compressed.GetBuffer().AsMemory(0, (int)compressed.Length)
            )
            : Store(content.ToArray());
    }
}
