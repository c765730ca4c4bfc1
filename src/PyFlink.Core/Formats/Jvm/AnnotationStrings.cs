namespace PyFlink.Core.Formats.Jvm;

/// <summary>
/// Finds the string values of a class's annotations (JVMS 4.7.16 to 4.7.22): the only literals without a string constant.
/// </summary>
internal sealed class AnnotationStrings
{
    private const int MaximumDepth = 128;

    private readonly ConstantPool _pool;
    private readonly List<int> _offsets = [];

    private AnnotationStrings(ConstantPool pool) => _pool = pool;

    /// <summary>The offsets at which the file gives the index of such a value's text.</summary>
    /// <exception cref="InvalidDataException">The class's fields, methods or attributes are damaged.</exception>
    public static List<int> Find(ClassFile file)
    {
        var finder = new AnnotationStrings(file.Pool);
        var reader = file.Members;
        finder.ReadMembers(ref reader, headerLength: 6, depth: 0);
        finder.ReadMembers(ref reader, headerLength: 6, depth: 0);
        finder.ReadAttributes(ref reader, depth: 0);
        return finder._offsets;
    }

    private static int Deeper(int depth) =>
        depth < MaximumDepth
            ? depth + 1
            : throw new InvalidDataException("it is nested too deeply");

    private static void SkipTypeAnnotationTarget(ref BigEndianReader reader)
    {
        reader.Read(
            reader.Read8() switch
            {
                0x13 or 0x14 or 0x15 => 0,
                0x00 or 0x01 or 0x16 => 1,
                0x10 or 0x11 or 0x12 or 0x17 or (>= 0x42 and <= 0x46) => 2,
                >= 0x47 and <= 0x4B => 3,
                0x40 or 0x41 => reader.Read16() * 6,
                _ => throw new InvalidDataException("a type annotation has an unknown target"),
            }
        );
        reader.Read(reader.Read8() * 2);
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
            var body = reader.ReadPart(reader.Read32());
            try
            {
                ReadAttribute(name, ref body, Deeper(depth));
            }
            catch (InvalidDataException)
            {
                // Java loads a class whose annotations are damaged, and obfuscators count on that.
            }
        }
    }

    private void ReadAttribute(ReadOnlySpan<byte> name, ref BigEndianReader body, int depth)
    {
        if (name.SequenceEqual("Code"u8))
        {
            body.Read32();
            body.Read(body.Read32());
            body.Read(body.Read16() * 8);
            ReadAttributes(ref body, depth);
        }
        else if (name.SequenceEqual("Record"u8))
        {
            ReadMembers(ref body, headerLength: 4, depth);
        }
        else if (name.SequenceEqual("AnnotationDefault"u8))
        {
            ReadValue(ref body, depth);
        }
        else if (name.StartsWith("Runtime"u8) && name.EndsWith("Annotations"u8))
        {
            for (
                var lists = name.EndsWith("ParameterAnnotations"u8) ? body.Read8() : 1;
                lists > 0;
                lists--
            )
            {
                for (var left = body.Read16(); left > 0; left--)
                {
                    if (name.EndsWith("TypeAnnotations"u8))
                    {
                        SkipTypeAnnotationTarget(ref body);
                    }

                    ReadAnnotation(ref body, depth);
                }
            }
        }
    }

    private void ReadAnnotation(ref BigEndianReader reader, int depth)
    {
        reader.Read16();
        for (var left = reader.Read16(); left > 0; left--)
        {
            reader.Read16();
            ReadValue(ref reader, depth);
        }
    }

    private void ReadValue(ref BigEndianReader reader, int depth)
    {
        switch ((char)reader.Read8())
        {
            case 's':
                reader.Read16();
                _offsets.Add(reader.Position - 2);
                break;
            case '@':
                ReadAnnotation(ref reader, Deeper(depth));
                break;
            case '[':
                for (var left = reader.Read16(); left > 0; left--)
                {
                    ReadValue(ref reader, Deeper(depth));
                }

                break;
            case var tag:
                reader.Read(tag == 'e' ? 4 : 2);
                break;
        }
    }
}
