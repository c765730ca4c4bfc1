using System.Buffers.Binary;

namespace PyFlink.Core.Formats.Jvm;

/// <summary>A cursor over Java's binary formats. Reading past the end throws <see cref="InvalidDataException"/>.</summary>
internal ref struct BigEndianReader(ReadOnlySpan<byte> bytes, int position = 0)
{
    private readonly ReadOnlySpan<byte> _bytes = bytes;

    public int Position { get; private set; } = position;

    public byte Read8() => Read(1)[0];

    public int Read16() => BinaryPrimitives.ReadUInt16BigEndian(Read(2));

    public int Read32() => BinaryPrimitives.ReadInt32BigEndian(Read(4));

    public ReadOnlySpan<byte> Read(int count)
    {
        if ((uint)count > (uint)(_bytes.Length - Position))
        {
            throw new InvalidDataException("it is cut short");
        }

        Position += count;
        return _bytes.Slice(Position - count, count);
    }

    /// <summary>A reader of the next bytes alone, which counts positions as this one does.</summary>
    public BigEndianReader ReadPart(int count)
    {
        Read(count);
        return new(_bytes[..Position], Position - count);
    }
}
