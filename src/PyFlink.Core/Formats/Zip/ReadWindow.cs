using System.Buffers;

namespace PyFlink.Core.Formats.Zip;

/// <summary>
/// Reads ahead in an archive. Entries are small and mostly read in order, so this saves two system
/// calls for each. Mapping the file would too, but its pages would count towards the build's
/// memory.
/// </summary>
internal sealed class ReadWindow(ArchiveFile file) : IDisposable
{
    public const int Capacity = 256 * 1024;
    private const int FirstRead = 16 * 1024;

    private byte[]? _buffer;
    private long _start;
    private int _length;

    /// <summary>At most <see cref="Capacity"/> bytes, valid until the next call.</summary>
    public ArraySegment<byte> At(long offset, int count)
    {
        if (_buffer is null || offset < _start || offset + count > _start + _length)
        {
            // Reading far ahead pays only while the reader goes straight on.
            var goesOn = _length > 0 && offset >= _start && offset <= _start + _length + FirstRead;
            var ahead = Math.Min(goesOn ? Capacity : FirstRead, file.Length - offset);
            var length = (int)Math.Max(count, ahead);
            _buffer ??= ArrayPool<byte>.Shared.Rent(Capacity);
            _length = 0;
            file.ReadExactly(_buffer.AsSpan(0, length), offset);
            _start = offset;
            _length = length;
        }

        return new(_buffer, (int)(offset - _start), count);
    }

    /// <summary>Gives the buffer back. The window may be used again.</summary>
    public void Dispose()
    {
        if (_buffer is not null)
        {
            ArrayPool<byte>.Shared.Return(_buffer);
            _buffer = null;
            _length = 0;
        }
    }
}
