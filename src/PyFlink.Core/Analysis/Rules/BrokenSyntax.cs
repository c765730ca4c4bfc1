using System.Text;
using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Analysis.Rules;

internal sealed record SyntaxFault(Token Token, string Cause, string Fix);

/// <summary>
/// Finds what no Python 3 can compile, as far as tokens and blocks prove it. It is no parser, and
/// passes much that Python refuses.
/// </summary>
internal static class BrokenSyntax
{
    private const string Openers = "([{";
    private const string Closers = ")]}";

    /// <summary>Typographic quotes and dashes, and the space of no width.</summary>
    private const string Lookalikes = "\u2018\u2019\u201C\u201D\u2013\u2014\u200B";

    /// <summary>Only the first, since what follows a fault cannot be trusted.</summary>
    public static SyntaxFault? Find(List<PythonStatement> statements)
    {
        var clauses = new HashSet<PythonStatement>();
        for (var i = 0; i < statements.Count; i++)
        {
            var statement = statements[i];
            var previous = i > 0 ? statements[i - 1] : null;
            var fault = InTokens(statement)
                ?? InIndentation(statement, previous)
                ?? InHeader(statement)
                ?? InClauses(statement, clauses)
                ?? InExpressions(statement);
            if (fault is not null)
            {
                return fault;
            }
        }

        return statements is [.., { IsHeader: true } last] ? EmptyBlock(last) : null;
    }

    /// <summary>Whether an expression can end with it.</summary>
    public static bool EndsValue(Token token) => IsAtom(token) || token.BracketChange < 0;

    /// <summary>Whether it starts with a name that can also be a keyword.</summary>
    public static bool HasSoftKeyword(PythonStatement statement) =>
        statement.Keyword is "match" or "case" or "type";

    private static bool IsAtom(Token token) =>
        token.Kind is TokenKind.Number or TokenKind.String
        || (token.Kind == TokenKind.Name && !IsKeyword(token.Text));

    private static bool IsKeyword(string name) =>
        name switch
        {
            "and" or "or" or "not" or "in" or "is" or "lambda" or "await" or "yield" => true,
            "import" or "from" or "as" or "global" or "nonlocal" or "del" or "assert" => true,
            "return" or "raise" or "pass" or "break" or "continue" or "async" => true,
            _ => OpensBlock(name),
        };

    private static bool OpensBlock(string keyword) =>
        keyword is "if" or "for" or "while" or "try" or "with" or "def" or "class"
        || IsClause(keyword);

    private static bool IsClause(string? keyword) =>
        keyword is "elif" or "else" or "except" or "finally";

    private static SyntaxFault? InTokens(PythonStatement statement)
    {
        var open = new List<Token>();
        foreach (var token in statement.Tokens)
        {
            if (InToken(token) is { } fault)
            {
                return fault;
            }

            if (token.BracketChange > 0)
            {
                open.Add(token);
            }
            else if (token.BracketChange < 0 && open is [.., var opener])
            {
                var closer = Closers[Openers.IndexOf(opener.Text[0])];
                if (token.Text[0] != closer)
                {
                    return new(
                        token,
                        $"'{token.Text}' does not match the '{opener.Text}' of line {opener.Line}.",
                        $"Close that with '{closer}' first."
                    );
                }

                open.RemoveAt(open.Count - 1);
            }
        }

        return null;
    }

    private static SyntaxFault? InToken(Token token) =>
        token.Kind switch
        {
            TokenKind.Invalid => new(token, token.Value, FixFor(token)),
            TokenKind.Magic => new(
                token,
                $"Python cannot read '{token.Text[0]}' here.",
                "Remove it: shell commands and magics work only in a notebook."
            ),
            TokenKind.Name when HasLookalike(token.Text) => new(
                token,
                "The code has a typographic quote or dash, or an invisible space.",
                "Type it again in plain characters."
            ),
            TokenKind.Number when HasLeadingZero(token.Text) => new(
                token,
                $"The integer {token.Text} starts with a zero.",
                "Remove the zero, or write 0o for an octal number."
            ),
            _ => null,
        };

    private static bool HasLookalike(string name) =>
        !Ascii.IsValid(name) && name.Any(Lookalikes.Contains);

    private static bool HasLeadingZero(string number) =>
        number[0] == '0' && number.All(char.IsAsciiDigit) && number.Any(digit => digit != '0');

    private static string FixFor(Token invalid) =>
        invalid.Text switch
        {
            "" => "Indent it like the other lines of its block, with spaces only.",
            "(" or "[" or "{" => "Add the closing bracket.",
            ")" or "]" or "}" => "Remove it, or add the opening bracket.",
            [not ('"' or '\'')] => "Remove it.",
            _ => "Add the closing quote or, in an f-string, the closing brace.",
        };

    private static SyntaxFault? InIndentation(PythonStatement statement, PythonStatement? previous)
    {
        if (previous is { IsHeader: true })
        {
            return statement.Parent == previous ? null : EmptyBlock(previous);
        }

        return statement.IsIndented
            ? new(
                statement.Tokens[0],
                "The indentation is unexpected: the line before opens no block.",
                "Indent it like that line."
            )
            : null;
    }

    private static SyntaxFault EmptyBlock(PythonStatement header) =>
        new(
            header.Tokens[0],
            $"No indented block follows this '{header.Keyword}'.",
            "Indent its body, or write 'pass' there."
        );

    private static SyntaxFault? InHeader(PythonStatement statement)
    {
        if (!OpensBlock(statement.Keyword))
        {
            return null;
        }

        if (!statement.IsHeader)
        {
            var cause = $"This '{statement.Keyword}' has no colon.";
            return new(statement.Tokens[^1], cause, "End it with ':'.");
        }

        var equals = statement.IndexOutsideBrackets(token => token.Is("="));
        return equals < 0 || statement.Mentions("lambda")
            ? null
            : new(
                statement.Tokens[equals],
                $"'=' cannot stand in this '{statement.Keyword}'.",
                "Write '==' to compare."
            );
    }

    /// <param name="clauses">The statements so far that follow a header in its own block.</param>
    private static SyntaxFault? InClauses(
        PythonStatement statement,
        HashSet<PythonStatement> clauses
    )
    {
        var first = statement.Tokens[0];
        if (IsClause(first.Text) && !clauses.Contains(statement))
        {
            return new(
                first,
                $"This '{first.Text}' continues no statement.",
                "Indent it like the 'if' or 'try' that it belongs to, right after that block."
            );
        }

        if (statement is { IsHeader: true, Next: { } next })
        {
            clauses.Add(next);
        }

        // A line that is badly indented ends the block early, and is the fault to report.
        var isUnhandled =
            first.Is("try") && statement.Next?.Keyword is not ("except" or "finally" or "");
        return isUnhandled
            ? new(first, "This 'try' has no 'except' or 'finally'.", "Add one, indented like it.")
            : null;
    }

    private static SyntaxFault? InExpressions(PythonStatement statement)
    {
        var tokens = statement.Tokens;
        for (var i = HasSoftKeyword(statement) ? 2 : 1; i < tokens.Count; i++)
        {
            var (left, right) = (tokens[i - 1], tokens[i]);
            var isJoined = left.Kind == TokenKind.String && right.Kind == TokenKind.String;
            if (!isJoined && IsAtom(right) && EndsValue(left))
            {
                var fix = left.Is("print")
                    ? "Write print(...), as Python 3 needs."
                    : "Add the comma, operator or quote that is missing.";
                return new(right, "Two values follow each other with nothing between them.", fix);
            }
        }

        var last = tokens[^1];
        var mayEnd = last.Text is "," or ":" or "..." or "*" || last.BracketChange < 0;
        return last.Kind == TokenKind.Operator && !mayEnd
            ? new(
                last,
                $"The statement ends with '{last.Text}'.",
                "Complete it, or put brackets around an expression that takes several lines."
            )
            : null;
    }
}
