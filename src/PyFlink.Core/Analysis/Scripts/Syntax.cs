using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Analysis.Scripts;

/// <summary>Small questions about Python's statements and tokens.</summary>
internal static class Syntax
{
    public static Token? TokenAt(this PythonStatement statement, int index) =>
        index >= 0 && index < statement.Tokens.Count ? statement.Tokens[index] : null;

    /// <summary>Whether the token at an index is this name, keyword or operator.</summary>
    public static bool Has(this PythonStatement statement, int index, string text) =>
        statement.TokenAt(index)?.Is(text) == true;

    public static bool Mentions(this PythonStatement statement, params string[] names) =>
        statement.Tokens.Any(token =>
            token.Kind == TokenKind.Name && Array.IndexOf(names, token.Text) >= 0
        );

    /// <summary>A literal with nothing computed in it.</summary>
    public static bool IsPlainString(this Token token) =>
        token is { Kind: TokenKind.String, IsComputed: false };

    public static bool HasString(this PythonStatement statement, string value) =>
        statement.Tokens.Any(token => token.Kind == TokenKind.String && token.Value == value);

    public static bool IsImport(this PythonStatement statement) =>
        statement.Keyword is "import" or "from";

    /// <summary>
    /// The name that a <c>def</c> header defines, or null for any other statement.
    /// </summary>
    public static string? FunctionName(this PythonStatement statement)
    {
        // The keyword may come after "async".
        var at = statement.Keyword == "def" ? 0 : 1;
        return statement.Has(at, "def") ? statement.TokenAt(at + 1)?.Text : null;
    }

    /// <summary>The names in a <c>def</c> header. A starred one is there as its star.</summary>
    public static List<string> Parameters(this PythonStatement header)
    {
        var open = header.IndexOutsideBrackets(token => token.Is("("));
        var inside = open < 0 ? [] : header.Tokens.ToList().Enclosed(ref open);
        var parameters = inside.SplitAt(",").FindAll(each => each is [{ Text: not "/" }, ..]);
        return parameters.ConvertAll(each => each[0].Text);
    }

    /// <summary>Whether a statement may end the script, with any exit code.</summary>
    public static bool Exits(this PythonStatement statement) =>
        statement.Mentions("exit", "_exit", "quit", "SystemExit");

    /// <summary>Whether a statement raises an error, or exits as a failure.</summary>
    public static bool Fails(this PythonStatement statement)
    {
        if (!statement.Exits())
        {
            return statement.Keyword == "raise";
        }

        var isPlain = !statement.Mentions("if", "and", "or");
        return isPlain
            && statement.Tokens
                is [.., { Text: "(" }, { Kind: TokenKind.Number or TokenKind.String } code, _]
            && code.Text != "0";
    }

    /// <summary>What stands in the brackets that open at an index, which moves past them.</summary>
    public static List<Token> Enclosed(this List<Token> tokens, ref int index)
    {
        var start = ++index;
        for (var depth = 1; index < tokens.Count; index++)
        {
            depth += tokens[index].BracketChange;
            if (depth == 0)
            {
                return tokens[start..index++];
            }
        }

        return tokens[start..];
    }

    /// <summary>The innermost function or method around a statement.</summary>
    public static PythonStatement? EnclosingFunction(this PythonStatement statement) =>
        statement.Ancestors().FirstOrDefault(header => header.FunctionName() is not null);

    /// <summary>The outermost function around a statement, unless that is a method.</summary>
    public static PythonStatement? TopLevelFunction(this PythonStatement statement)
    {
        PythonStatement? function = null;
        for (var header = statement.Parent; header is not null; header = header.Parent)
        {
            if (header.Keyword == "class")
            {
                function = null;
            }
            else if (header.FunctionName() is not null)
            {
                function = header;
            }
        }

        return function;
    }

    /// <summary>
    /// Each function or class that has a decorator which <paramref name="wanted"/> accepts.
    /// </summary>
    public static HashSet<PythonStatement> Decorated(
        this List<PythonStatement> statements,
        Predicate<PythonStatement> wanted
    )
    {
        var decorated = new HashSet<PythonStatement>();
        var isPending = false;
        foreach (var statement in statements)
        {
            if (isPending && statement.Keyword != "@")
            {
                decorated.Add(statement);
            }

            isPending = statement.Keyword == "@" && (isPending || wanted(statement));
        }

        return decorated;
    }

    /// <returns>-1 when there is no such token.</returns>
    public static int IndexOutsideBrackets(this PythonStatement statement, Predicate<Token> wanted)
    {
        var depth = 0;
        for (var i = 0; i < statement.Tokens.Count; i++)
        {
            if (depth == 0 && wanted(statement.Tokens[i]))
            {
                return i;
            }

            depth += statement.Tokens[i].BracketChange;
        }

        return -1;
    }

    /// <summary>The runs of tokens between the separators that are outside brackets.</summary>
    public static List<List<Token>> SplitAt(this IEnumerable<Token> tokens, string separator)
    {
        List<List<Token>> parts =
        [
            [],
        ];
        var depth = 0;
        foreach (var token in tokens)
        {
            depth += token.BracketChange;
            if (depth == 0 && token.Is(separator))
            {
                parts.Add([]);
            }
            else
            {
                parts[^1].Add(token);
            }
        }

        return parts;
    }
}
