using System.Buffers.Binary;

namespace PyFlink.Core.Formats.Jvm;

/// <summary>
/// A cursor over Java's binary formats. Reading past the end throws
/// <see cref="InvalidDataException"/>.
/// </summary>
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

    /// <summary>
    /// An attribute's info, after its attribute_length (JVMS 4.7), as a reader that counts
    /// positions as this one does.
    /// </summary>
    public BigEndianReader ReadAttributeInfo()
    {
        var length = Read32();
        Read(length);
        return new(_bytes[..Position], Position - length);
    }

    /// <summary>The instructions at the start of a Code attribute's info (JVMS 4.7.3).</summary>
    public ReadOnlySpan<byte> ReadCode()
    {
        Read32(); // max_stack, max_locals
        var codeLength = Read32();
        return Read(codeLength);
    }
}
