using PyFlink.Core.Formats.Jvm;

namespace PyFlink.Core.Packaging.Shading.Relocating;

/// <summary>Relocates the names inside class files. Safe for any number of threads.</summary>
internal sealed class ClassRelocator(Relocator relocator)
{
    private readonly Func<string, string> _movePath = relocator.Path;

    private readonly Mention[] _mentions =
    [
        .. relocator.Rules.Select(rule => new Mention(rule.From)),
    ];

    /// <summary>The relocated class, or null when nothing in it changes.</summary>
    /// <exception cref="InvalidDataException">
    /// It mentions a relocated name, and is damaged.
    /// </exception>
    /// <exception cref="OverflowException">It would pass one of the JVM's limits.</exception>
    public ArraySegment<byte>? Relocate(ArraySegment<byte> bytes)
    {
        var mentioned = Array.FindAll(_mentions, mention => mention.IsIn(bytes));
        if (mentioned.Length == 0)
        {
            return null;
        }

        var file = new ClassFile(bytes);
        var editor = new ConstantEditor(file);
        var texts = TextsThatMention(file.Pool, mentioned);
        MoveSignatures(texts, editor);
        void Move(int offset, Func<string, string> move)
        {
            var index = file.Pool.NumberAt(offset);
            if (index < texts.Length && texts[index] is { } text)
            {
                editor.Point(offset, text, move(text));
            }
        }

        var lambdaNames = LambdaNames(file);
        Func<string, string> moveType = MoveType;
        Func<string, string> moveLiteral = relocator.Literal;
        Func<string, string> moveLambdaName = MoveLambdaName;
        for (var index = 1; index < file.Pool.Count; index++)
        {
            var kind = file.Pool.KindOf(index);
            if (kind == ConstantKind.Class)
            {
                Move(file.Pool.BodyOf(index), moveType);
            }
            else if (kind == ConstantKind.String)
            {
                var isLambdaName = lambdaNames?[index] == true;
                Move(file.Pool.BodyOf(index), isLambdaName ? moveLambdaName : moveLiteral);
            }
        }

        foreach (var offset in AnnotationStrings.Find(file))
        {
            Move(offset, moveLiteral);
        }

        return editor.HasChanges ? editor.Write() : (ArraySegment<byte>?)null;
    }

    /// <summary>By index, the only texts that can change.</summary>
    private static string?[] TextsThatMention(ConstantPool pool, Mention[] mentions)
    {
        var texts = new string?[pool.Count];
        for (var index = 1; index < pool.Count; index++)
        {
            var text = pool.KindOf(index) == ConstantKind.Utf8 ? pool.Utf8(index) : [];
            foreach (var mention in mentions)
            {
                texts[index] ??= mention.IsIn(text) ? ModifiedUtf8.Decode(text) : null;
            }
        }

        return texts;
    }

    /// <summary>
    /// By index, the strings that a serialised lambda's class, method and descriptor are compared
    /// with. They must follow the classes even when other strings do not. Each is loaded just
    /// before a call of <c>equals</c>.
    /// </summary>
    private static bool[]? LambdaNames(ClassFile file)
    {
        if (file.Bytes.AsSpan(0, file.Pool.End).IndexOf("$deserializeLambda$"u8) < 0)
        {
            return null;
        }

        var names = new bool[ushort.MaxValue + 1];
        for (var code = file.CodeOf("$deserializeLambda$", "("u8); !code.IsEmpty; code = code[1..])
        {
            if (code is [Opcode.Ldc, var index, var next, ..] && IsCall(next))
            {
                names[index] = true;
            }
            else if (code is [Opcode.LdcWide, var high, var low, var after, ..] && IsCall(after))
            {
                names[(high << 8) | low] = true;
            }
        }

        return names;
    }

    private static bool IsCall(byte opcode) =>
        opcode is Opcode.InvokeVirtual or Opcode.InvokeStatic;

    /// <summary>
    /// Descriptors and signatures are known by their shape, which spares us a list of the
    /// attributes that hold them: no name of a member holds a semicolon, a slash or a dot (JVMS
    /// 4.2.2). A text with none of these may be such a name, and stays.
    /// </summary>
    private void MoveSignatures(string?[] texts, ConstantEditor editor)
    {
        for (var index = 1; index < texts.Length; index++)
        {
            if (texts[index] is not { } text)
            {
                continue;
            }

            var mayBeSignature = text.AsSpan().ContainsAny(";/.");
            var moved = mayBeSignature ? TypeSignature.Rename(text, _movePath) : text;
            if (moved is not null)
            {
                editor.Settle(index, text, moved);
            }
        }
    }

    /// <summary>A text without a slash is the method's name.</summary>
    private string MoveLambdaName(string text) => text.Contains('/') ? MoveType(text) : text;

    private string MoveType(string nameOrDescriptor) =>
        TypeSignature.Rename(nameOrDescriptor, _movePath) ?? relocator.Path(nameOrDescriptor);

    /// <summary>Finds a prefix with dots or slashes. Its last word rules most bytes out.</summary>
    private sealed class Mention(string prefix)
    {
        private readonly byte[] _dotted = ModifiedUtf8.Encode(prefix);
        private readonly byte[] _slashed = ModifiedUtf8.Encode(prefix.Replace('.', '/'));
        private readonly byte[] _lastWord = ModifiedUtf8.Encode(prefix.TrimEnd('.').Split('.')[^1]);

        public bool IsIn(ReadOnlySpan<byte> bytes) =>
            bytes.Length >= _dotted.Length
            && bytes.IndexOf(_lastWord) >= 0
            && (bytes.IndexOf(_slashed) >= 0 || bytes.IndexOf(_dotted) >= 0);
    }
}
