namespace PyFlink.Core.Engines.Flink.Applications.Tracing;

/// <summary>What Python's own functions make of texts, paths and collections.</summary>
internal static class Builtins
{
    public static Value Call(Value owner, string name, List<Value> arguments, bool isSure) =>
        owner.Kind switch
        {
            ValueKind.Text => OfText(owner, name, arguments),
            ValueKind.Sequence or ValueKind.Dictionary => OfItems(owner, name, arguments, isSure),
            ValueKind.Foreign => OfLibrary(name, arguments),
            _ => Value.Unknown,
        };

    /// <summary>The result of a binary operator, when one side at least is a text.</summary>
    public static Value Combine(Value left, string sign, Value right)
    {
        if (left.Kind != ValueKind.Text && right.Kind != ValueKind.Text)
        {
            return Value.Unknown;
        }

        return sign switch
        {
            "+" => Value.Of(left.TextOrGap + right.TextOrGap),
            "/" => Join("/", [left, right]),
            "%" => Value.Of(left.TextOrGap.Replace("%", Value.Gap)),
            _ => Value.Unknown,
        };
    }

    private static Value Join(string separator, List<Value> parts) =>
        Value.Of(string.Join(separator, parts.Select(part => part.TextOrGap)));

    private static Value OfText(Value text, string name, List<Value> arguments) =>
        name switch
        {
            "format" or "as_posix" or "as_uri" or "resolve" or "absolute" => text,
            "strip" or "lstrip" or "rstrip" => text,
            "joinpath" => Join("/", [text, .. arguments]),
            "join" when arguments is [{ Kind: ValueKind.Sequence } parts] => Join(
                text.Text,
                parts.Items!
            ),
            "replace" when arguments is [var old, ..] => Replace(text.Text, old.TextOrGap),
            _ => Value.Unknown,
        };

    /// <summary>Placeholders are filled in, and the first word of the SQL stays.</summary>
    private static Value Replace(string text, string old)
    {
        var words = text.TrimStart().Split([' ', '\n'], 2);
        var staysFirst = words.Length == 2 && !old.Contains(words[0]) && !words[0].Contains(old);
        return staysFirst ? Value.Of($"{words[0]} {Value.Gap}") : Value.Unknown;
    }

    private static Value OfItems(Value owner, string name, List<Value> arguments, bool isSure)
    {
        var items = owner.Items!;
        switch (name)
        {
            case "items":
                return Value.Of([.. items]);
            case "keys" or "values" when owner.Kind == ValueKind.Dictionary:
                var at = name == "keys" ? 0 : 1;
                return Value.Of(
                    items.ConvertAll(pair => pair.Items!.ElementAtOrDefault(at) ?? Value.Unknown)
                );
            case "append" when owner.Kind == ValueKind.Sequence:
                items.AddRange(isSure ? arguments : []);
                return Value.Unknown;
            default:
                items.Clear();
                return Value.Unknown;
        }
    }

    private static Value OfLibrary(string name, List<Value> arguments) =>
        name switch
        {
            "join" or "Path" => Join("/", arguments),
            "dedent"
            or "cleandoc"
            or "str"
            or "abspath"
            or "realpath" when arguments is [{ Kind: ValueKind.Text } text] => text,
            "enumerate" when arguments is [{ Kind: ValueKind.Sequence } all, ..] => Value.Of(
                all.Items!.ConvertAll(item => Value.Of([Value.Unknown, item]))
            ),
            _ => Value.Foreign,
        };
}
