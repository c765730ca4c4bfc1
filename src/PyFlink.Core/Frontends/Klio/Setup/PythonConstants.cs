using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Formats.Sources;
using static PyFlink.Core.Frontends.Klio.Setup.PythonValue;

namespace PyFlink.Core.Frontends.Klio.Setup;

/// <summary>Follows variables while they hold strings and lists that are written out.</summary>
internal sealed class PythonConstants
{
    private const int MaximumDepth = 32;
    private const int MaximumLength = 10_000;

    public OrderedDictionary<string, PythonValue> Variables { get; } = [];

    /// <summary>Splits at a separator outside all brackets. Empty parts are left out.</summary>
    public static List<List<Token>> Split(IEnumerable<Token> tokens, string separator) =>
        tokens.SplitAt(separator).FindAll(part => part.Count > 0);

    /// <summary>What stands between the bracket at an index and its partner.</summary>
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
            (".", [{ Text: "extend" }, _, ..]) => Add(old, Evaluate(rest[1..])),
            (".", [{ Text: "append" }, _, ..]) => Add(
                old,
                new Sequence([Evaluate(rest[1..])], name.Line)
            ),
            ("." or "[", _) when old is Sequence => new Computed(tokens, name.Line),
            _ => null,
        };
        if (value is null)
        {
            return;
        }

        // Under a condition, in a loop or in a function, it may never happen.
        var conditions = statement
            .Ancestors()
            .Where(header => !header.Mentions("__name__"))
            .SelectMany(header => header.Tokens)
            .ToList();
        if (conditions.Count > 0)
        {
            value =
                next.Text is "+=" or "." && old is Sequence known && value is Sequence
                    ? known with
                    {
                        Items = [.. known.Items, new Computed(tokens, name.Line)],
                    }
                    : new Computed([.. conditions, .. tokens], name.Line);
        }

        Variables[name.Text] = value;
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

        if (tokens.TrueForAll(token => token is { Kind: TokenKind.String, IsComputed: false }))
        {
            return new Text(string.Concat(tokens.Select(token => token.Value)), line);
        }

        var callsSplit =
            tokens is [_, .., { Text: "." }, { Text: "split" }, { Text: "(" }, { Text: ")" }];
        if (callsSplit && Evaluate(tokens[..^4], depth + 1) is Text text)
        {
            var words = text.Value.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            return new Sequence([.. words.Select(word => new Text(word, text.Line))], text.Line);
        }

        return tokens switch
        {
            [{ Text: "None" }] => new Sequence([], line),
            [var name] when Variables.TryGetValue(name.Text, out var value) => value,
            [{ Text: "sys" }, { Text: "." }, { Text: "executable" }] => new Text("python", line),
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
            part is [{ Text: "*" }, _, ..]
                ? Evaluate(part[1..], depth).Elements
                : [Evaluate(part, depth)]
        );
        var all = items.Take(MaximumLength + 1).ToList();
        return all.Count <= MaximumLength
            ? new Sequence(all, open.Line)
            : new Computed(inside, open.Line);
    }

    private static PythonValue Add(PythonValue left, PythonValue right) =>
        (left, right) switch
        {
            (Text a, Text b) when a.Value.Length + b.Value.Length <= MaximumLength => new Text(
                a.Value + b.Value,
                a.Line
            ),
            (not Text, not Text) when left.Elements.Count + right.Elements.Count <= MaximumLength =>
                new Sequence([.. left.Elements, .. right.Elements], left.Line),
            _ => new Computed([], left.Line),
        };
}
