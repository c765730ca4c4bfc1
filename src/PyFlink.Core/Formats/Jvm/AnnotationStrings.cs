namespace PyFlink.Core.Formats.Jvm;

/// <summary>
/// Finds the string values of a class's annotations (JVMS 4.7.16 to 4.7.22): the only literals
/// without a string constant.
/// </summary>
internal sealed class AnnotationStrings
{
    private const int MaximumDepth = 128;

    // What stands before attributes_count in field_info and method_info (4.5, 4.6), and in
    // record_component_info (4.7.30).
    private const int MemberHeaderLength = 6;
    private const int ComponentHeaderLength = 4;

    private const int ExceptionTableEntryLength = 8;
    private const int LocalVariableEntryLength = 6;
    private const int TypePathEntryLength = 2;

    private readonly ConstantPool _pool;
    private readonly List<int> _offsets = [];

    private AnnotationStrings(ConstantPool pool) => _pool = pool;

    /// <summary>The offsets at which the file gives the index of such a value's text.</summary>
    /// <exception cref="InvalidDataException">Its members or attributes are damaged.</exception>
    public static List<int> Find(ClassFile file)
    {
        var finder = new AnnotationStrings(file.Pool);
        var reader = file.Members;
        finder.ReadMembers(ref reader, MemberHeaderLength, depth: 0); // fields
        finder.ReadMembers(ref reader, MemberHeaderLength, depth: 0); // methods
        finder.ReadAttributes(ref reader, depth: 0);
        return finder._offsets;
    }

    private static int Deeper(int depth) =>
        depth < MaximumDepth
            ? depth + 1
            : throw new InvalidDataException("it is nested too deeply");

    /// <summary>Skips target_type, target_info and target_path (4.7.20).</summary>
    private static void SkipTypeAnnotationTarget(ref BigEndianReader reader)
    {
        var targetInfoLength = reader.Read8() switch
        {
            0x00 or 0x01 => 1, // type_parameter_target
            0x10 => 2, // supertype_target
            0x11 or 0x12 => 2, // type_parameter_bound_target
            0x13 or 0x14 or 0x15 => 0, // empty_target
            0x16 => 1, // formal_parameter_target
            0x17 => 2, // throws_target
            0x40 or 0x41 => reader.Read16() * LocalVariableEntryLength, // localvar_target
            >= 0x42 and <= 0x46 => 2, // catch_target, offset_target
            >= 0x47 and <= 0x4B => 3, // type_argument_target
            _ => throw new InvalidDataException("a type annotation has an unknown target"),
        };
        reader.Read(targetInfoLength);
        reader.Read(reader.Read8() * TypePathEntryLength);
    }

    private void ReadMembers(ref BigEndianReader reader, int headerLength, int depth)
    {
        for (var left = reader.Read16(); left > 0; left--)
        {
            reader.Read(headerLength);
            ReadAttributes(ref reader, depth);
        }
    }

    private void ReadAttributes(ref BigEndianReader reader, int depth)
    {
        for (var left = reader.Read16(); left > 0; left--)
        {
            var name = _pool.Utf8(reader.Read16());
            var info = reader.ReadAttributeInfo();
            try
            {
                ReadAttribute(name, ref info, Deeper(depth));
            }
            catch (InvalidDataException)
            {
                // Java loads a class whose annotations are damaged, and obfuscators count on that.
            }
        }
    }

    private void ReadAttribute(ReadOnlySpan<byte> name, ref BigEndianReader info, int depth)
    {
        if (name.SequenceEqual("Code"u8))
        {
            info.ReadCode();
            info.Read(info.Read16() * ExceptionTableEntryLength);
            ReadAttributes(ref info, depth);
        }
        else if (name.SequenceEqual("Record"u8))
        {
            ReadMembers(ref info, ComponentHeaderLength, depth);
        }
        else if (name.SequenceEqual("AnnotationDefault"u8))
        {
            ReadElementValue(ref info, depth);
        }
        else if (name.StartsWith("Runtime"u8) && name.EndsWith("Annotations"u8))
        {
            var lists = name.EndsWith("ParameterAnnotations"u8) ? info.Read8() : 1;
            for (; lists > 0; lists--)
            {
                ReadAnnotations(ref info, name.EndsWith("TypeAnnotations"u8), depth);
            }
        }
    }

    private void ReadAnnotations(ref BigEndianReader reader, bool haveTargets, int depth)
    {
        for (var left = reader.Read16(); left > 0; left--)
        {
            if (haveTargets)
            {
                SkipTypeAnnotationTarget(ref reader);
            }

            ReadAnnotation(ref reader, depth);
        }
    }

    private void ReadAnnotation(ref BigEndianReader reader, int depth)
    {
        reader.Read16(); // type_index
        for (var left = reader.Read16(); left > 0; left--)
        {
            reader.Read16(); // element_name_index
            ReadElementValue(ref reader, depth);
        }
    }

    /// <summary>4.7.16.1: the tag says what follows.</summary>
    private void ReadElementValue(ref BigEndianReader reader, int depth)
    {
        switch ((char)reader.Read8())
        {
            case 's':
                reader.Read16(); // const_value_index
                _offsets.Add(reader.Position - sizeof(ushort));
                break;
            case '@':
                ReadAnnotation(ref reader, Deeper(depth));
                break;
            case '[':
                for (var left = reader.Read16(); left > 0; left--)
                {
                    ReadElementValue(ref reader, Deeper(depth));
                }

                break;
            case 'e':
                reader.Read32(); // type_name_index, const_name_index
                break;
            default:
                reader.Read16(); // const_value_index or class_info_index
                break;
        }
    }
}
