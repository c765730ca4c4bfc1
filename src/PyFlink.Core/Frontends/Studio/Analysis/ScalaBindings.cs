using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Frontends.Studio.Analysis;

/// <summary>The names that one top-level Scala statement defines. One that is defined inside it counts for all of it.</summary>
internal sealed class ScalaBindings
{
    private readonly Token[] _tokens;
    private readonly HashSet<string> _own = [];

    /// <param name="definer">The index of its <c>val</c>, <c>class</c> or the like, or -1.</param>
    public ScalaBindings(Token[] tokens, int definer)
    {
        _tokens = tokens;
        Definer = definer < 0 ? null : tokens[definer].Text;
        var closers = Brackets.Match(tokens);

        // Up to this index, names are those of a pattern or a lambda's parameters.
        var (patternEnd, inCase) = (-1, false);
        for (var i = 0; i < tokens.Length; i++)
        {
            var (before, after) = (TextAt(i - 1), TextAt(i + 1));
            inCase = tokens[i].Text switch
            {
                "case" => after is not ("class" or "object"),
                "=>" or "if" => false,
                _ => inCase,
            };
            if (
                tokens[i].Is("(")
                && (before is "val" or "var" || TextAt(closers[i] + 1) is "=>" or "<-")
            )
            {
                patternEnd = Math.Max(patternEnd, closers[i]);
            }

            var introduced =
                before is "val" or "var" or "def" or "type" or "class" or "object" or "trait";
            var inPattern = (inCase || i < patternEnd) && before != ":" && after != "(";
            if (
                tokens[i].Kind is TokenKind.Name or TokenKind.QuotedName
                && before != "."
                && (introduced || inPattern || (after is ":" or "=>" or "<-" && before != ":"))
            )
            {
                var isOutermost =
                    definer >= 0
                    && (
                        i == definer + 1 || (TextAt(definer + 1) == "(" && i < closers[definer + 1])
                    );
                (isOutermost ? Defined : _own).Add(tokens[i].Text);
            }
        }
    }

    /// <summary><c>val</c>, <c>def</c>, <c>class</c> or the like; null when the statement is no definition.</summary>
    public string? Definer { get; }

    /// <summary>The names that later statements see.</summary>
    public HashSet<string> Defined { get; } = [];

    /// <summary>Whether the name at an index is the statement's own, or labels an argument.</summary>
    public bool IsNoUse(int index) =>
        _own.Contains(TextAt(index))
        || Defined.Contains(TextAt(index))
        || (TextAt(index + 1) == "=" && TextAt(index - 1) is "(" or ",");

    /// <summary>The names that it takes from outside itself.</summary>
    public IEnumerable<string> Needs() =>
        _tokens
            .Where(
                (token, i) => token.Kind != TokenKind.String && TextAt(i - 1) != "." && !IsNoUse(i)
            )
            .Select(token => token.Text);

    private string TextAt(int index) =>
        index >= 0 && index < _tokens.Length ? _tokens[index].Text : "";
}
