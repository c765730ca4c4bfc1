using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Formats.Sources;
using static PyFlink.Core.Frontends.Klio.Setup.PythonValue;

namespace PyFlink.Core.Frontends.Klio.Setup;

/// <summary>Follows a script's variables for as long as they hold strings and lists that are written out.</summary>
internal sealed class PythonConstants
{
    private const int MaximumDepth = 32;
    private const int MaximumLength = 10_000;

    public OrderedDictionary<string, PythonValue> Variables { get; } = [];

    /// <summary>Splits at a separator that is outside all brackets. Empty parts are left out.</summary>
    public static List<List<Token>> Split(IEnumerable<Token> tokens, string separator) =>
        tokens.SplitAt(separator).FindAll(part => part.Count > 0);

    /// <summary>What stands between the bracket at <paramref name="open"/> and the one that closes it.</summary>
    public static List<Token> Inside(IReadOnlyList<Token> tokens, int open)
    {
        var depth = 1;
        return [.. tokens.Skip(open + 1).TakeWhile(token => (depth += token.BracketChange) > 0)];
    }

    public void Follow(PythonStatement statement)
    {
        List<Token> tokens = [.. statement.Tokens];
        if (
            statement.IsHeader
            || tokens is not [{ Kind: TokenKind.Name } name, var next, .. var rest]
        )
        {
            return;
        }

        var old = Variables.GetValueOrDefault(name.Text) ?? new Computed([name], name.Line);
        var value = (next.Text, rest) switch
        {
            ("=", [_, ..]) => Evaluate(rest),
            (":", _) when Split(rest, "=") is [_, var assigned] => Evaluate(assigned),
            ("+=", [_, ..]) => Add(old, Evaluate(rest)),
            (".", [{ Text: "extend" }, .. var call and [_, ..]]) => Add(old, Evaluate(call)),
            (".", [{ Text: "append" }, .. var call and [_, ..]]) => Add(
                old,
                new Sequence([Evaluate(call)], name.Line)
            ),
            ("." or "[", _) when old is Sequence => new Computed(tokens, name.Line),
            _ => null,
        };

        // Under a condition, in a loop or in a function, it may never happen.
        var headers = statement
            .Ancestors()
            .Where(header => !header.Tokens.Any(token => token.Is("__name__")))
            .ToList();
        if (value is not null)
        {
            Variables[name.Text] =
                headers is [] ? value
                : next.Text is "+=" or "." && old is Sequence known && value is Sequence
                    ? known with
                    {
                        Items = [.. known.Items, new Computed(tokens, name.Line)],
                    }
                : new Computed(
                    [.. headers.SelectMany(header => header.Tokens), .. tokens],
                    name.Line
                );
        }
    }

    /// <param name="tokens">Not empty.</param>
    public PythonValue Evaluate(List<Token> tokens, int depth = 0)
    {
        var line = tokens[0].Line;
        if (depth > MaximumDepth)
        {
            return new Computed(tokens, line);
        }

        if (Split(tokens, "+") is { Count: > 1 } terms)
        {
            return terms.Select(term => Evaluate(term, depth + 1)).Aggregate(Add);
        }

        return tokens switch
        {
            _ when tokens.TrueForAll(token =>
                    token is { Kind: TokenKind.String, IsComputed: false }
                ) => new Text(string.Concat(tokens.Select(token => token.Value)), line),
            [{ Text: "None" }] => new Sequence([], line),
            [{ Kind: TokenKind.Name } name] when Variables.TryGetValue(name.Text, out var value) =>
                value,
            [{ Text: "sys" }, { Text: "." }, { Text: "executable" }] => new Text("python", line),
            [
                .. var head
                and [_, ..],
                { Text: "." },
                { Text: "split" },
                { Text: "(" },
                { Text: ")" },
            ] when Evaluate(head, depth + 1) is Text text => WordsOf(text),
            [{ Text: "[" or "(" }, .. var inside, _] when Inside(tokens, 0).Count == inside.Count =>
                Bracketed(tokens[0], inside, depth + 1),
            _ => new Computed(tokens, line),
        };
    }

    private PythonValue Bracketed(Token open, List<Token> inside, int depth)
    {
        var parts = Split(inside, ",");
        if (open.Is("(") && parts is [var only] && only.Count == inside.Count)
        {
            return Evaluate(only, depth);
        }

        var items = parts.SelectMany(part =>
            part is [{ Text: "*" }, .. var spread and [_, ..]]
                ? Evaluate(spread, depth).Elements
                : [Evaluate(part, depth)]
        );
        return items.Take(MaximumLength + 1).ToList() is { Count: <= MaximumLength } all
            ? new Sequence(all, open.Line)
            : new Computed(inside, open.Line);
    }

    private static Sequence WordsOf(Text text) =>
        new(
            [
                .. text
                    .Value.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                    .Select(word => new Text(word, text.Line)),
            ],
            text.Line
        );

    private static PythonValue Add(PythonValue left, PythonValue right) =>
        (left, right) switch
        {
            (Text a, Text b) when a.Value.Length + b.Value.Length <= MaximumLength => a with
            {
                Value = a.Value + b.Value,
            },
            (not Text, not Text) when left.Elements.Count + right.Elements.Count <= MaximumLength =>
                new Sequence([.. left.Elements, .. right.Elements], left.Line),
            _ => new Computed([], left.Line),
        };
}
