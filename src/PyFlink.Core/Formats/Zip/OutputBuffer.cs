using System.Buffers.Binary;

namespace PyFlink.Core.Formats.Zip;

/// <summary>Gathers an archive's small, little-endian fields into large writes.</summary>
internal sealed class OutputBuffer(Stream output)
{
    private readonly byte[] _buffer = GC.AllocateUninitializedArray<byte>(512 * 1024);
    private int _used;
    private long _flushed;

    public long Position => _flushed + _used;

    public void Write16(int value) =>
        BinaryPrimitives.WriteUInt16LittleEndian(Take(2), (ushort)value);

    public void Write32(uint value) => BinaryPrimitives.WriteUInt32LittleEndian(Take(4), value);

    public void Write64(long value) => BinaryPrimitives.WriteInt64LittleEndian(Take(8), value);

    public void Write(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length <= _buffer.Length / 4)
        {
            bytes.CopyTo(Take(bytes.Length));
            return;
        }

        Flush();
        output.Write(bytes);
        _flushed += bytes.Length;
    }

    /// <summary>Goes on writing at another place.</summary>
    public void Seek(long position)
    {
        Flush();
        output.Position = position;
        _flushed = position;
    }

    public void Flush()
    {
        output.Write(_buffer, 0, _used);
        _flushed += _used;
        _used = 0;
    }

    private Span<byte> Take(int count)
    {
        if (_used + count > _buffer.Length)
        {
            Flush();
        }

        _used += count;
        return _buffer.AsSpan(_used - count, count);
    }
}
