using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Frontends.Studio.Analysis;

/// <summary>The names that one Python statement defines.</summary>
internal sealed class PythonBindings
{
    private readonly Token[] _tokens;
    private readonly bool[] _defines;

    /// <summary>The variables of its lambdas and comprehensions.</summary>
    private readonly HashSet<string> _own = [];

    public PythonBindings(Token[] tokens)
    {
        _tokens = tokens;
        _defines = new bool[tokens.Length];
        var depth = 0;
        var depths = Array.ConvertAll(tokens, token => depth += token.BracketChange);
        var first = tokens[0].Is("async") && tokens.Length > 1 ? 1 : 0;
        var keyword = tokens[first].Text;
        var lastSign = Enumerable
            .Range(0, tokens.Length)
            .TakeWhile(i => !tokens[i].Is("lambda"))
            .LastOrDefault(i => depths[i] == 0 && tokens[i].Is("="));

        // The set that takes the names up to the next "in" or ":".
        HashSet<string>? heading = null;
        for (var i = 0; i < tokens.Length; i++)
        {
            var before = i > 0 ? tokens[i - 1].Text : "";
            var after = i + 1 < tokens.Length ? tokens[i + 1].Text : "";
            heading = tokens[i].Text switch
            {
                "for" when i == first => Assigned,
                "for" or "lambda" => _own,
                "in" or ":" => null,
                _ => heading,
            };
            if (tokens[i].Kind != TokenKind.Name || before == ".")
            {
                continue;
            }

            var isParameter =
                keyword == "def" && depths[i] == 1 && before is "(" or "," or "*" or "**";
            var isDeclared =
                keyword is "import" or "from" or "global" or "nonlocal"
                || before is "as" or "def" or "class"
                || after == ":=";
            var isOnLeft = i < lastSign || (i == 0 && after == ":");
            var isTarget =
                isOnLeft && after is not ("." or "[" or "(") && before is not (":" or "[");
            var isLabel = after == "=" && depths[i] > 0 && before is "(" or ",";

            var names = before == "=" ? null : heading;
            names ??= isParameter ? Parameters : null;
            names ??= isDeclared || isTarget ? Assigned : null;
            names?.Add(tokens[i].Text);
            _defines[i] = names is not null || isLabel;
        }
    }

    /// <summary>The names that it gives a value in its own scope.</summary>
    public HashSet<string> Assigned { get; } = [];

    /// <summary>The parameters of the function that it defines.</summary>
    public HashSet<string> Parameters { get; } = [];

    /// <summary>Whether a name is defined there, is a label, or is the statement's own.</summary>
    public bool IsNoUse(int index) => _defines[index] || _own.Contains(_tokens[index].Text);
}
