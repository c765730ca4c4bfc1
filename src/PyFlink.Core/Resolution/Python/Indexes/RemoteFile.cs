using PyFlink.Core.Foundation.Downloads;

namespace PyFlink.Core.Resolution.Python.Indexes;

/// <summary>A file on a server, read by ranges from its end, where a zip's directory is.</summary>
internal sealed class RemoteFile(FilePart tail, Func<long, int, Task<FilePart?>> readRange) : Stream
{
    /// <summary>Holds the directory and the metadata of most wheels.</summary>
    public const int TailLength = 32 * 1024;

    private const int MaximumGrowths = 5;

    private readonly List<FilePart> _parts = [tail];

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length { get; } = tail.TotalLength;

    public override long Position { get; set; }

    public override async ValueTask<int> ReadAsync(
        Memory<byte> buffer,
        CancellationToken cancellationToken = default
    )
    {
        if (Position >= Length || buffer.IsEmpty)
        {
            return 0;
        }

        var found = _parts.Find(Holds) ?? await FetchPartAsync();
        var available = found.Bytes.AsMemory((int)(Position - found.Offset));
        var count = Math.Min(available.Length, buffer.Length);
        available[..count].CopyTo(buffer);
        Position += count;
        return count;
    }

    public override Task<int> ReadAsync(
        byte[] buffer,
        int offset,
        int count,
        CancellationToken cancellationToken
    ) => ReadAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    /// <summary>ZipArchive makes a few small reads that are not asynchronous.</summary>
    public override int Read(byte[] buffer, int offset, int count) =>
        ReadAsync(buffer, offset, count).GetAwaiter().GetResult();

    public override long Seek(long offset, SeekOrigin origin)
    {
        var start = origin switch
        {
            SeekOrigin.Begin => 0,
            SeekOrigin.Current => Position,
            _ => Length,
        };
        if (start + offset < 0)
        {
            throw new InvalidDataException("The archive points before its own start.");
        }

        Position = start + offset;
        return Position;
    }

    public override void Flush() { }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) =>
        throw new NotSupportedException();

    /// <summary>Each request is four times the last, so even a huge directory takes few.</summary>
    private async Task<FilePart> FetchPartAsync()
    {
        var wanted = (long)TailLength << (2 * Math.Min(_parts.Count, MaximumGrowths));
        var later = _parts.Select(part => part.Offset).Where(offset => offset > Position);
        var missing = later.Append(Length).Min() - Position;
        var fetched = await readRange(Position, (int)Math.Min(missing, wanted));
        if (fetched is null || !Holds(fetched))
        {
            throw new InvalidDataException("The server stopped serving ranges.");
        }

        _parts.Add(fetched);
        return fetched;
    }

    private bool Holds(FilePart part) =>
        part.Offset <= Position && Position < part.Offset + part.Bytes.Length;
}
