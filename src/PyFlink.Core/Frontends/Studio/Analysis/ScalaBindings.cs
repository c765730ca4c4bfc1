using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Frontends.Studio.Analysis;

/// <summary>The names that a top-level Scala statement defines, at any depth.</summary>
internal sealed class ScalaBindings
{
    private readonly Token[] _tokens;
    private readonly HashSet<string> _own = [];

    /// <param name="definer">The index of its <c>val</c> or the like, or -1.</param>
    public ScalaBindings(Token[] tokens, int definer)
    {
        _tokens = tokens;
        Definer = definer < 0 ? null : tokens[definer].Text;
        var closers = Brackets.Match(tokens);

        // The outermost names follow the definer: one, or several as in "val (a, b)".
        var outermostEnd = definer >= 0 && TextAt(definer + 1) == "(" ? closers[definer + 1] : -1;

        // Up to this index, names are those of a pattern or a lambda's parameters.
        var patternEnd = -1;
        var inCase = false;
        for (var i = 0; i < tokens.Length; i++)
        {
            var before = TextAt(i - 1);
            var after = TextAt(i + 1);
            inCase = tokens[i].Text switch
            {
                "case" => after is not ("class" or "object"),
                "=>" or "if" => false,
                _ => inCase,
            };
            var isBound = before is "val" or "var" || TextAt(closers[i] + 1) is "=>" or "<-";
            if (tokens[i].Is("(") && isBound)
            {
                patternEnd = Math.Max(patternEnd, closers[i]);
            }

            var introduced =
                before is "val" or "var" or "def" or "type" or "class" or "object" or "trait";
            var inPattern = (inCase || i < patternEnd) && before != ":" && after != "(";
            var isParameter = after is ":" or "=>" or "<-" && before != ":";
            var isName = tokens[i].Kind is TokenKind.Name or TokenKind.QuotedName && before != ".";
            if (isName && (introduced || inPattern || isParameter))
            {
                var isOutermost = (definer >= 0 && i == definer + 1) || i < outermostEnd;
                (isOutermost ? Defined : _own).Add(tokens[i].Text);
            }
        }
    }

    /// <summary><c>val</c>, <c>class</c> or the like. Null unless it is a definition.</summary>
    public string? Definer { get; }

    /// <summary>The names that later statements see.</summary>
    public HashSet<string> Defined { get; } = [];

    /// <summary>Whether a name is the statement's own, or labels an argument.</summary>
    public bool IsNoUse(int index) =>
        _own.Contains(TextAt(index))
        || Defined.Contains(TextAt(index))
        || (TextAt(index + 1) == "=" && TextAt(index - 1) is "(" or ",");

    /// <summary>The names that it takes from outside itself.</summary>
    public IEnumerable<string> Needs() =>
        Enumerable
            .Range(0, _tokens.Length)
            .Where(i => _tokens[i].Kind != TokenKind.String && TextAt(i - 1) != "." && !IsNoUse(i))
            .Select(TextAt);

    private string TextAt(int index) =>
        index >= 0 && index < _tokens.Length ? _tokens[index].Text : "";
}
