using System.Buffers.Binary;

namespace PyFlink.Core.Formats.Jvm;

/// <summary>The tags of JVMS 4.4.</summary>
internal enum ConstantKind : byte
{
    None = 0,
    Utf8 = 1,
    Integer = 3,
    Float = 4,
    Long = 5,
    Double = 6,
    Class = 7,
    String = 8,
    FieldRef = 9,
    MethodRef = 10,
    InterfaceMethodRef = 11,
    NameAndType = 12,
    MethodHandle = 15,
    MethodType = 16,
    Dynamic = 17,
    InvokeDynamic = 18,
    Module = 19,
    Package = 20,
}

/// <summary>Where each constant of a class lies. Each is decoded only on demand.</summary>
internal sealed class ConstantPool
{
    /// <summary>constant_pool_count follows the magic and the two versions (JVMS 4.1).</summary>
    public const int CountOffset = 8;

    private readonly ArraySegment<byte> _file;
    private readonly int[] _offsets;

    /// <exception cref="InvalidDataException">The pool is damaged.</exception>
    public ConstantPool(ArraySegment<byte> file)
    {
        _file = file;
        var reader = new BigEndianReader(file);
        reader.Read(CountOffset);
        _offsets = new int[reader.Read16()];
        for (var index = 1; index < _offsets.Length; index++)
        {
            _offsets[index] = reader.Position;
            var kind = (ConstantKind)reader.Read8();
            var infoLength = kind switch
            {
                ConstantKind.Utf8 => reader.Read16(),
                ConstantKind.Class or ConstantKind.String or ConstantKind.MethodType => 2,
                ConstantKind.Module or ConstantKind.Package => 2,
                ConstantKind.MethodHandle => 3,
                ConstantKind.Integer or ConstantKind.Float => 4,
                >= ConstantKind.FieldRef and <= ConstantKind.NameAndType => 4,
                ConstantKind.Dynamic or ConstantKind.InvokeDynamic => 4,
                ConstantKind.Long or ConstantKind.Double => 8,
                _ => throw new InvalidDataException(
                    $"it has a constant of the unknown kind {(int)kind}"
                ),
            };
            reader.Read(infoLength);

            // JVMS 4.4.5: an eight-byte constant takes two indexes.
            index += kind is ConstantKind.Long or ConstantKind.Double ? 1 : 0;
        }

        End = reader.Position;
    }

    /// <summary>One more than the highest index.</summary>
    public int Count => _offsets.Length;

    /// <summary>The offset of what follows the pool.</summary>
    public int End { get; }

    public ConstantKind KindOf(int index) =>
        index < _offsets.Length && _offsets[index] > 0
            ? (ConstantKind)_file[_offsets[index]]
            : ConstantKind.None;

    /// <summary>The offset of what follows a constant's tag.</summary>
    public int BodyOf(int index) => _offsets[index] + 1;

    /// <summary>The two-byte number at an offset of the file.</summary>
    public int NumberAt(int offset) => BinaryPrimitives.ReadUInt16BigEndian(_file.AsSpan(offset));

    /// <summary>The bytes of a CONSTANT_Utf8_info, after their length (JVMS 4.4.7).</summary>
    public ReadOnlySpan<byte> Utf8(int index)
    {
        var body = BodyOf(Checked(index, ConstantKind.Utf8));
        return _file.AsSpan(body + sizeof(ushort), NumberAt(body));
    }

    /// <summary>The text that a class or string constant points to.</summary>
    public string TextOf(int index, ConstantKind kind)
    {
        var textIndex = NumberAt(BodyOf(Checked(index, kind)));
        return ModifiedUtf8.Decode(Utf8(textIndex));
    }

    private int Checked(int index, ConstantKind kind) =>
        KindOf(index) == kind
            ? index
            : throw new InvalidDataException($"its constant {index} is not of the kind {kind}");
}
