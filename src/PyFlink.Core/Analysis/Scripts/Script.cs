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

    /// <summary>
    /// The top-level functions that run less surely than the script, because of where they are
    /// used.
    /// </summary>
    public Dictionary<PythonStatement, Reach> Functions { get; } = [];

    public List<PythonImport> Imports => field ??= PythonImport.ReadAll(this);

    private Dictionary<string, string?> Constants => field ??= ReadConstants();

    public Site At(PythonStatement statement, Token token) =>
        new(this, statement, token.Line, token.Column);

    public Reach ReachOf(PythonStatement? statement)
    {
        if (statement is null)
        {
            return Reach;
        }

        var function = statement.TopLevelFunction();
        var ofFunction = function is null
            ? Reach.Surely
            : Functions.GetValueOrDefault(function, Reach.Surely);
        return Reach.AtMost(branches.ReachOf(statement)).AtMost(ofFunction);
    }

    /// <summary>The calls of any function or method that has one of these names.</summary>
    public List<PythonCall> Calls(params string[] names)
    {
        var calls = new List<PythonCall>();
        foreach (var statement in statements)
        {
            var tokens = statement.Tokens;
            for (var i = 0; i + 1 < tokens.Count; i++)
            {
                var isCall = tokens[i + 1].Is("(") && Array.IndexOf(names, tokens[i].Text) >= 0;
                if (isCall && !statement.Has(i - 1, "def"))
                {
                    calls.Add(new(At(statement, tokens[i]), i));
                }
            }
        }

        return calls;
    }

    /// <summary>
    /// The text that an expression surely has: that of a literal, or of a name that is only ever
    /// given one. Otherwise null.
    /// </summary>
    public string? TextOf(List<Token>? expression) =>
        expression switch
        {
            null or [] => null,
            [{ Kind: TokenKind.Name } name] => Constants.GetValueOrDefault(name.Text),
            _ when expression.TrueForAll(Syntax.IsPlainString) => string.Concat(
                expression.Select(token => token.Value)
            ),
            _ => null,
        };

    /// <summary>
    /// How many tokens at a statement's start may be names that it binds: targets and parameters.
    /// </summary>
    private static int BindingLength(PythonStatement statement)
    {
        if (statement.Keyword is "def" or "async" or "with" or "global" or "from")
        {
            return statement.Tokens.Count;
        }

        var isLoop = statement.Keyword == "for";
        return statement.IndexOutsideBrackets(token =>
            token.Text is "=" or "+=" || (isLoop && token.Is("in"))
        );
    }

    private Dictionary<string, string?> ReadConstants()
    {
        var constants = new Dictionary<string, string?>();
        foreach (var statement in statements)
        {
            var tokens = statement.Tokens;
            if (
                tokens is [{ Kind: TokenKind.Name } name, { Text: "=" }, var value]
                && value.IsPlainString()
            )
            {
                constants[name.Text] = constants.ContainsKey(name.Text) ? null : value.Value;
                continue;
            }

            var bound = tokens.Take(BindingLength(statement));
            foreach (var token in bound.Where(token => token.Kind == TokenKind.Name))
            {
                constants[token.Text] = null;
            }
        }

        return constants;
    }
}
