namespace PyFlink.Core.Formats.Jvm;

/// <summary>
/// Reads a compiled class (JVMS 4) of any version. Names are in the JVM's own form,
/// <c>java/util/Map$Entry</c>. Damage never throws: what cannot be read is null or left out.
/// </summary>
internal sealed class ClassFile
{
    public const string Suffix = ".class";

    /// <summary>How many bytes <see cref="JavaVersionOf"/> needs.</summary>
    public const int HeaderLength = 8;

    private const int MajorVersionOfJavaZero = 44;
    private const int ACC_INTERFACE = 0x0200;
    private const int ACC_ABSTRACT = 0x0400;

    private readonly int _fieldsOffset;

    /// <exception cref="InvalidDataException">The bytes are not a sound class file.</exception>
    public ClassFile(ArraySegment<byte> bytes)
    {
        JavaVersion = JavaVersionOf(bytes)
            ?? throw new InvalidDataException("it does not start as a class file does");
        Bytes = bytes;
        Pool = new(bytes);

        // JVMS 4.1: access_flags, this_class, super_class and interfaces follow the pool.
        var reader = new BigEndianReader(bytes, Pool.End);
        IsAbstract = (reader.Read16() & (ACC_INTERFACE | ACC_ABSTRACT)) != 0;
        Name = Pool.TextOf(reader.Read16(), ConstantKind.Class);
        var superClass = reader.Read16();
        SuperName = superClass == 0 ? null : Pool.TextOf(superClass, ConstantKind.Class);
        var interfaces = new string[reader.Read16()];
        for (var i = 0; i < interfaces.Length; i++)
        {
            interfaces[i] = Pool.TextOf(reader.Read16(), ConstantKind.Class);
        }

        Interfaces = interfaces;
        _fieldsOffset = reader.Position;
    }

    /// <summary>The oldest Java that loads it: 8, 11, 17.</summary>
    public int JavaVersion { get; }

    public string Name { get; }

    /// <summary>Null for <c>java/lang/Object</c> and for a module descriptor.</summary>
    public string? SuperName { get; }

    public IReadOnlyList<string> Interfaces { get; }

    /// <summary>The superclass, then the interfaces.</summary>
    public IReadOnlyList<string> Supertypes =>
        SuperName is null ? Interfaces : [SuperName, .. Interfaces];

    /// <summary>True for an interface too.</summary>
    public bool IsAbstract { get; }

    public ArraySegment<byte> Bytes { get; }

    public ConstantPool Pool { get; }

    /// <summary>A reader at fields_count. The fields, methods and attributes follow.</summary>
    public BigEndianReader Members => new(Bytes, _fieldsOffset);

    /// <summary>Null when the bytes are not a sound class file.</summary>
    public static ClassFile? Parse(byte[] bytes) => UnlessDamaged(() => new ClassFile(bytes));

    /// <summary>The Java that a class's first bytes ask for. Null for other bytes.</summary>
    public static int? JavaVersionOf(ReadOnlySpan<byte> header)
    {
        // JVMS 4.1: magic, minor_version, major_version.
        return header is [0xCA, 0xFE, 0xBA, 0xBE, _, _, var high, var low, ..]
            ? ((high << 8) | low) - MajorVersionOfJavaZero
            : null;
    }

    /// <summary><c>a/B.class</c> for <c>a.B</c> or <c>a/B</c>.</summary>
    public static string EntryOf(string className) => className.Replace('.', '/') + Suffix;

    public static bool IsClassEntry(string entryName) =>
        entryName.EndsWith(Suffix, StringComparison.Ordinal);

    /// <summary><c>a.B</c> for <c>a/B.class</c>.</summary>
    public static string NameOfEntry(string entryName) =>
        entryName[..^Suffix.Length].Replace('/', '.');

    /// <summary>
    /// The text that a method without parameters returns, when its whole body is <c>ldc;
    /// areturn</c>. Null when it has another body, or this class does not declare it.
    /// </summary>
    public string? ConstantReturnedBy(string method) =>
        UnlessDamaged(() =>
        {
            int? index = CodeOf(method, "()"u8) switch
            {
                [Opcode.Ldc, var low, Opcode.AReturn] => low,
                [Opcode.LdcWide, var high, var low, Opcode.AReturn] => (high << 8) | low,
                _ => null,
            };
            return index is null ? null : Pool.TextOf(index.Value, ConstantKind.String);
        });

    /// <summary>The classes in the pool, this one too. An array stands for its element.</summary>
    public IReadOnlyList<string> ReferencedClasses()
    {
        var names = new List<string>();
        for (var index = 1; index < Pool.Count; index++)
        {
            if (Pool.KindOf(index) == ConstantKind.Class && ClassAt(index) is { } name)
            {
                names.Add(name);
            }
        }

        return names;
    }

    /// <summary>The instructions of the first method that matches, or none.</summary>
    public ReadOnlySpan<byte> CodeOf(string method, ReadOnlySpan<byte> descriptorStart)
    {
        var wanted = ModifiedUtf8.Encode(method);
        var reader = Members;

        // The fields come first, and field_info has the shape of method_info (JVMS 4.5, 4.6).
        for (var table = 0; table < 2; table++)
        {
            for (var members = reader.Read16(); members > 0; members--)
            {
                reader.Read16(); // access_flags
                var nameIndex = reader.Read16();
                var descriptorIndex = reader.Read16();
                var isWanted =
                    Pool.Utf8(nameIndex).SequenceEqual(wanted)
                    && Pool.Utf8(descriptorIndex).StartsWith(descriptorStart);
                for (var attributes = reader.Read16(); attributes > 0; attributes--)
                {
                    var attributeNameIndex = reader.Read16();
                    var info = reader.ReadAttributeInfo();
                    if (isWanted && Pool.Utf8(attributeNameIndex).SequenceEqual("Code"u8))
                    {
                        return info.ReadCode();
                    }
                }
            }
        }

        return [];
    }

    /// <summary>Null for an array of primitives, and for a damaged constant.</summary>
    private string? ClassAt(int index)
    {
        var name = UnlessDamaged(() => Pool.TextOf(index, ConstantKind.Class));
        if (name is not ['[', ..])
        {
            return name;
        }

        return name.TrimStart('[') is ['L', .. var element, ';'] ? element : null;
    }

    private static T? UnlessDamaged<T>(Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }
}
