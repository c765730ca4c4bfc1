using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Analysis.Scripts;

/// <summary>A Python or SQL file that the user wrote.</summary>
/// <param name="path">The file as a diagnostic names it.</param>
internal sealed class Script(string path, List<PythonStatement> statements, Branches branches)
{
    public string Path => path;

    /// <summary>None for a SQL file.</summary>
    public List<PythonStatement> Statements => statements;

    /// <summary>For a generated script, the way back to what the user wrote.</summary>
    public SourceMap? Map { get; init; }

    /// <summary>Whether anything loads it.</summary>
    public Reach Reach { get; set; }

    /// <summary>Whether it is only ever imported where an <c>ImportError</c> is caught.</summary>
    public bool IsOptional { get; set; }

    /// <summary>The top-level functions that run less surely than the script, because of where they are used.</summary>
    public Dictionary<PythonStatement, Reach> Functions { get; } = [];

    public List<PythonImport> Imports => field ??= PythonImport.ReadAll(this);

    private Dictionary<string, string?> Constants => field ??= ReadConstants();

    public Site At(PythonStatement statement, Token token) =>
        new(this, statement, token.Line, token.Column);

    public Reach ReachOf(PythonStatement? statement) =>
        statement is null
            ? Reach
            : Reach
                .AtMost(branches.ReachOf(statement))
                .AtMost(
                    statement.TopLevelFunction() is { } function
                    && Functions.TryGetValue(function, out var used)
                        ? used
                        : Reach.Surely
                );

    /// <summary>The calls of any function or method that has one of these names.</summary>
    public List<PythonCall> Calls(params string[] names)
    {
        var calls = new List<PythonCall>();
        foreach (var statement in statements)
        {
            var tokens = statement.Tokens;
            for (var i = 0; i + 1 < tokens.Count; i++)
            {
                if (
                    tokens[i + 1].Is("(")
                    && Array.IndexOf(names, tokens[i].Text) >= 0
                    && !statement.Has(i - 1, "def")
                )
                {
                    calls.Add(new(At(statement, tokens[i]), i));
                }
            }
        }

        return calls;
    }

    /// <summary>
    /// The text that an expression surely has: that of a literal, or of a name that is only ever given one. Otherwise null.
    /// </summary>
    public string? TextOf(List<Token>? expression) =>
        expression switch
        {
            null or [] => null,
            [{ Kind: TokenKind.Name } name] => Constants.GetValueOrDefault(name.Text),
            _ => expression.TrueForAll(token =>
                token is { Kind: TokenKind.String, IsComputed: false }
            )
                ? string.Concat(expression.Select(token => token.Value))
                : null,
        };

    private Dictionary<string, string?> ReadConstants()
    {
        var constants = new Dictionary<string, string?>();
        foreach (var statement in statements)
        {
            if (
                statement.Tokens
                is [
                    { Kind: TokenKind.Name } name,
                    { Text: "=" },
                    { Kind: TokenKind.String, IsComputed: false } value,
                ]
            )
            {
                constants[name.Text] = constants.ContainsKey(name.Text) ? null : value.Value;
                continue;
            }

            // Any name that this statement might bind is no constant: the targets of an assignment or a loop, and parameters.
            var targets = statement.Keyword is "def" or "async" or "with" or "global" or "from"
                ? statement.Tokens.Count
                : statement.IndexOutsideBrackets(token =>
                    token.Text is "=" or "+=" || (statement.Keyword == "for" && token.Is("in"))
                );
            foreach (
                var token in statement
                    .Tokens.Take(targets)
                    .Where(token => token.Kind == TokenKind.Name)
            )
            {
                constants[token.Text] = null;
            }
        }

        return constants;
    }
}
