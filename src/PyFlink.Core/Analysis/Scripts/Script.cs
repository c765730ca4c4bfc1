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

    private Dictionary<string, List<Token>?> Definitions => field ??= ReadDefinitions();

    private Dictionary<PythonStatement, List<PythonStatement>> Blocks => field ??= ReadBlocks();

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

    /// <summary>Whether a header's block runs, by the conditions in this script alone.</summary>
    public Reach ReachOfBlock(PythonStatement header) => branches.ReachOfBlock(header);

    /// <summary>The statements under a header, at every depth.</summary>
    public List<PythonStatement> BlockOf(PythonStatement header) =>
        Blocks.GetValueOrDefault(header) ?? [];

    public bool IsGenerator(PythonStatement function) =>
        BlockOf(function)
            .Exists(each => each.Mentions("yield") && each.EnclosingFunction() == function);

    /// <summary>The expression that a name stands for, if it is given a value only once.</summary>
    public List<Token>? DefinitionOf(string name) => Definitions.GetValueOrDefault(name);

    /// <summary>The calls of any function or method that has one of these names.</summary>
    public List<PythonCall> Calls(params string[] names) =>
        Calls(name => Array.IndexOf(names, name) >= 0);

    public List<PythonCall> Calls(Predicate<string> isWanted)
    {
        var calls = new List<PythonCall>();
        foreach (var statement in statements)
        {
            var tokens = statement.Tokens;
            for (var i = 0; i + 1 < tokens.Count; i++)
            {
                var isCall = tokens[i + 1].Is("(") && tokens[i].Kind == TokenKind.Name;
                if (isCall && isWanted(tokens[i].Text) && !statement.Has(i - 1, "def"))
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
            [{ Kind: TokenKind.Name } name] => DefinitionOf(name.Text) is [var only]
            && only.IsPlainString()
                ? only.Value
                : null,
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
        if (statement.Keyword is "def" or "async" or "global" or "from")
        {
            return statement.Tokens.Count;
        }

        var isLoop = statement.Keyword == "for";
        return statement.IndexOutsideBrackets(token =>
            token.Text is "=" or "+=" || (isLoop && token.Is("in"))
        );
    }

    private Dictionary<string, List<Token>?> ReadDefinitions()
    {
        var definitions = new Dictionary<string, List<Token>?>();
        foreach (var statement in statements)
        {
            var tokens = statement.Tokens;
            if (tokens is [{ Kind: TokenKind.Name } name, { Text: "=" }, _, ..])
            {
                var isFirst = !definitions.ContainsKey(name.Text);
                definitions[name.Text] = isFirst ? [.. tokens.Skip(2)] : null;
                continue;
            }

            var bound =
                statement.Keyword == "with"
                    ? tokens.SkipWhile(token => !token.Is("as"))
                    : tokens.Take(BindingLength(statement));
            foreach (var token in bound.Where(token => token.Kind == TokenKind.Name))
            {
                definitions[token.Text] = null;
            }
        }

        return definitions;
    }

    private Dictionary<PythonStatement, List<PythonStatement>> ReadBlocks()
    {
        var blocks = new Dictionary<PythonStatement, List<PythonStatement>>();
        foreach (var statement in statements)
        {
            if (statement.IsHeader)
            {
                blocks[statement] = [];
            }

            for (var header = statement.Parent; header is not null; header = header.Parent)
            {
                blocks[header].Add(statement);
            }
        }

        return blocks;
    }
}
