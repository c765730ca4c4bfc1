namespace PyFlink.Core.Formats.Jvm;

/// <summary>
/// Reads a compiled class (JVMS 4) of any version. Names are in the JVM's own form, <c>java/util/Map$Entry</c>.
/// Damage never throws: what cannot be read is null or left out.
/// </summary>
internal sealed class ClassFile
{
    public const string Suffix = ".class";

    /// <summary>How many bytes <see cref="JavaVersionOf"/> needs.</summary>
    public const int HeaderLength = 8;

    private const int MajorVersionOfJavaZero = 44;
    private const int InterfaceOrAbstract = 0x0200 | 0x0400;

    private readonly int _fieldsOffset;

    /// <exception cref="InvalidDataException">The bytes are not a sound class file.</exception>
    internal ClassFile(ArraySegment<byte> bytes)
    {
        JavaVersion = JavaVersionOf(bytes)
            ?? throw new InvalidDataException("it does not start as a class file does");
        (Bytes, Pool) = (bytes, new(bytes));
        var reader = new BigEndianReader(bytes, Pool.End);
        IsAbstract = (reader.Read16() & InterfaceOrAbstract) != 0;
        Name = Pool.TextOf(reader.Read16(), ConstantKind.Class);
        SuperName = reader.Read16() is > 0 and var super
            ? Pool.TextOf(super, ConstantKind.Class)
            : null;
        var interfaces = new string[reader.Read16()];
        for (var i = 0; i < interfaces.Length; i++)
        {
            interfaces[i] = Pool.TextOf(reader.Read16(), ConstantKind.Class);
        }

        (Interfaces, _fieldsOffset) = (interfaces, reader.Position);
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

    internal ArraySegment<byte> Bytes { get; }

    internal ConstantPool Pool { get; }

    /// <summary>A reader at the count of fields, which the methods and the class's attributes follow.</summary>
    internal BigEndianReader Members => new(Bytes, _fieldsOffset);

    /// <summary>Null when the bytes are not a sound class file.</summary>
    public static ClassFile? Parse(byte[] bytes) => UnlessDamaged(() => new ClassFile(bytes));

    /// <summary>The Java version that a class's first bytes ask for, or null when they are not a class's.</summary>
    public static int? JavaVersionOf(ReadOnlySpan<byte> header) =>
        header is [0xCA, 0xFE, 0xBA, 0xBE, _, _, var high, var low, ..]
            ? ((high << 8) | low) - MajorVersionOfJavaZero
            : null;

    /// <summary><c>a/B.class</c> for <c>a.B</c> or <c>a/B</c>.</summary>
    public static string EntryOf(string className) => className.Replace('.', '/') + Suffix;

    public static bool IsClassEntry(string entryName) =>
        entryName.EndsWith(Suffix, StringComparison.Ordinal);

    /// <summary><c>a.B</c> for <c>a/B.class</c>.</summary>
    public static string NameOfEntry(string entryName) =>
        entryName[..^Suffix.Length].Replace('/', '.');

    /// <summary>
    /// The text that a method without parameters returns, when its whole body is <c>ldc; areturn</c>.
    /// Null when it has another body, or this class does not declare it.
    /// </summary>
    public string? ConstantReturnedBy(string method) =>
        UnlessDamaged(() =>
            CodeOf(method, "()"u8) switch
            {
                [Opcode.Ldc, var index, Opcode.AReturn] => Pool.TextOf(index, ConstantKind.String),
                [Opcode.LdcWide, var high, var low, Opcode.AReturn] => Pool.TextOf(
                    (high << 8) | low,
                    ConstantKind.String
                ),
                _ => null,
            }
        );

    /// <summary>The pool's class constants, this class among them. An array stands for its element's class.</summary>
    public IReadOnlyList<string> ReferencedClasses()
    {
        var names = new List<string>();
        for (var index = 1; index < Pool.Count; index++)
        {
            if (
                Pool.KindOf(index) == ConstantKind.Class
                && UnlessDamaged(() => Pool.TextOf(index, ConstantKind.Class)) is { } name
            )
            {
                if (!name.StartsWith('['))
                {
                    names.Add(name);
                }
                else if (name.TrimStart('[') is ['L', .. var element, ';'])
                {
                    names.Add(element);
                }
            }
        }

        return names;
    }

    /// <summary>The instructions of the first method with this name and start of descriptor. Empty when there is none.</summary>
    internal ReadOnlySpan<byte> CodeOf(string method, ReadOnlySpan<byte> descriptorStart)
    {
        var wanted = ModifiedUtf8.Encode(method);
        var reader = Members;
        for (var table = 0; table < 2; table++)
        {
            for (var members = reader.Read16(); members > 0; members--)
            {
                reader.Read16();
                int name = reader.Read16(),
                    descriptor = reader.Read16();
                var isWanted =
                    Pool.Utf8(name).SequenceEqual(wanted)
                    && Pool.Utf8(descriptor).StartsWith(descriptorStart);
                for (var attributes = reader.Read16(); attributes > 0; attributes--)
                {
                    var attribute = reader.Read16();
                    var body = reader.ReadPart(reader.Read32());
                    if (isWanted && Pool.Utf8(attribute).SequenceEqual("Code"u8))
                    {
                        body.Read32();
                        return body.Read(body.Read32());
                    }
                }
            }
        }

        return [];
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
