using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Analysis.Rules;

/// <summary>A use of syntax that Python 3 has not always had.</summary>
/// <param name="Minor">The first version that reads it: 12 for Python 3.12.</param>
/// <param name="Subject">What it is, as the start of a sentence.</param>
internal sealed record NewerSyntax(Token Token, int Minor, string Subject, string Fix)
{
    /// <summary>Each use that this Python cannot read.</summary>
    public static List<NewerSyntax> Find(List<PythonStatement> statements, Version python)
    {
        var found = new List<NewerSyntax>();
        foreach (var statement in statements)
        {
            Add(InStatement(statement));
            for (var i = 0; i < statement.Tokens.Count; i++)
            {
                Add(InToken(statement, i));
            }
        }

        return found;

        void Add(NewerSyntax? use)
        {
            if (use?.Minor > python.Minor)
            {
                found.Add(use);
            }
        }
    }

    private static NewerSyntax? InStatement(PythonStatement statement)
    {
        var first = statement.Tokens[0];
        return first.Text switch
        {
            "case" when statement is { IsIndented: true, Parent: { Keyword: "match" } match } =>
                new(match.Tokens[0], 10, "A match statement", "Write it with if and elif."),
            "except" when statement.Has(1, "*") => new(
                first,
                11,
                "'except*'",
                "Use a plain 'except'."
            ),
            "except" when statement.IndexOutsideBrackets(token => token.Is(",")) > 0 => new(
                first,
                14,
                "An 'except' with a bare comma",
                "Write 'except (A, B) as error'."
            ),
            "type" when IsAlias(statement) => new(
                first,
                12,
                "A type statement",
                "Assign the alias without 'type'."
            ),
            "def" or "class" or "async" => InDefinition(statement),

            // Python 3.9 reads it, though only 3.10 says so.
            "with" when HasBracketedItems(statement) => new(
                first,
                9,
                "A 'with' that has 'as' inside brackets",
                "Remove the brackets."
            ),
            _ => null,
        };
    }

    private static bool IsAlias(PythonStatement statement) =>
        statement.Tokens is [_, { Kind: TokenKind.Name } name, { Text: "=" or "[" }, ..]
        && BrokenSyntax.EndsValue(name);

    private static bool HasBracketedItems(PythonStatement header) =>
        header.Mentions("as") && header.IndexOutsideBrackets(token => token.Is("as")) < 0;

    private static NewerSyntax? InDefinition(PythonStatement header)
    {
        var keyword = header.Keyword == "async" ? 1 : 0;
        var isDefinition = header.Has(keyword, "def") || header.Has(keyword, "class");
        if (!isDefinition || !header.Has(keyword + 2, "["))
        {
            return null;
        }

        var bracket = header.Tokens[keyword + 2];
        return new(bracket, 12, "A list of type parameters", "Use typing.TypeVar.");
    }

    private static NewerSyntax? InToken(PythonStatement statement, int index)
    {
        var token = statement.Tokens[index];
        if (token.Kind == TokenKind.String)
        {
            var isTemplate =
                statement.TokenAt(index - 1) is { Text: "t" } prefix && prefix.End == token.Offset;
            return isTemplate ? new(token, 14, "A t-string", "Use an f-string.") : InFields(token);
        }

        return token.Text switch
        {
            ":=" => new(token, 8, "':='", "Assign in a statement of its own."),
            "/" when statement.Has(index - 1, ",") && statement.FunctionName() is not null => new(
                token,
                8,
                "'/' among parameters",
                "Remove it."
            ),
            "*" when StartsSubscript(statement, index) => new(
                token,
                11,
                "'*' in a subscript",
                "Put a tuple inside the brackets."
            ),
            _ => null,
        };
    }

    private static bool StartsSubscript(PythonStatement statement, int index)
    {
        var firstValue = BrokenSyntax.HasSoftKeyword(statement) ? 1 : 0;
        return index - 2 >= firstValue
            && statement.Has(index - 1, "[")
            && BrokenSyntax.EndsValue(statement.Tokens[index - 2]);
    }

    /// <summary>Before PEP 701, an f-string was cut out as a plain string and then read.</summary>
    private static NewerSyntax? InFields(Token text)
    {
        if (!text.IsComputed)
        {
            return null;
        }

        var mark = text.Text[^1];
        var triple = new string(mark, 3);
        var isTriple = text.Text.AsSpan(text.Text.IndexOf(mark)).StartsWith(triple);
        var quote = isTriple ? triple : mark.ToString();
        NewerSyntax Use(string what, string fix) => new(text, 12, $"An f-string with {what}", fix);

        Token? previous = null;
        foreach (var token in text.Embedded)
        {
            if (token.Kind == TokenKind.Comment)
            {
                return Use("a comment in a field", "Move the comment out.");
            }

            if (token.Text.Contains(quote, StringComparison.Ordinal))
            {
                return Use("its own quotes in a field", "Use the other kind of quote inside.");
            }

            if (token.Text.Contains('\\'))
            {
                return Use("a backslash in a field", "Put that value in a variable first.");
            }

            if (!isTriple && previous?.Line < token.Line && !previous.Is("}"))
            {
                return Use("a line break in a field", "Join the lines, or use triple quotes.");
            }

            if (InFields(token) is { } inner)
            {
                return inner;
            }

            previous = token;
        }

        return null;
    }
}
