using System.Buffers;
using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Analysis.Scripts;

/// <summary>Finds the options in SQL, which may be a template or only a piece of a statement.</summary>
internal static class SqlOptions
{
    /// <summary>The marks of Python's, Jinja's and the shell's placeholders, and of those that people invent.</summary>
    private static readonly SearchValues<char> PlaceholderMarks = SearchValues.Create("{}%$<>@#");

    /// <param name="locate">Gives the place of a token of the SQL.</param>
    public static List<Option> Read(string sql, Func<Token, Site> locate)
    {
        List<Option> options = [],
            siblings = [];
        var tokens = sql.Contains('\'')
            ? SqlTokenizer.Tokenize(sql).FindAll(token => token.Kind != TokenKind.Comment)
            : [];
        var (kind, isFunction) = (OptionKind.Table, false);
        Token? At(int index) => index >= 0 && index < tokens.Count ? tokens[index] : null;
        bool IsKeyword(int index, string keyword) => At(index)?.IsKeyword(keyword) == true;

        for (var i = 0; i < tokens.Count; i++)
        {
            var token = tokens[i];
            if (token.IsKeyword("CREATE") || token.IsKeyword("ALTER") || token.Is(";"))
            {
                kind = IsKeyword(i + 1, "CATALOG") ? OptionKind.Catalog : OptionKind.Table;
                isFunction =
                    IsKeyword(i + 1, "FUNCTION")
                    || IsKeyword(i + 2, "FUNCTION")
                    || IsKeyword(i + 3, "FUNCTION");
                siblings = [];
            }
            else if (
                isFunction
                && token.Kind == TokenKind.String
                && IsKeyword(i - 1, "AS")
                && !IsKeyword(i + 1, "USING")
                && !IsKeyword(i + 3, "USING")
            )
            {
                var language = IsKeyword(i + 2, "PYTHON")
                    ? OptionKind.PythonFunction
                    : OptionKind.JavaFunction;
                options.Add(
                    new(
                        language,
                        "function",
                        At(i + 2)?.Text == "{" ? null : Literal(token),
                        locate(token)
                    )
                );
            }
            else if (
                token.Kind == TokenKind.String
                && At(i + 1)?.Is("=") == true
                && At(i + 2) is { } value
            )
            {
                if (IsKeyword(i - 1, "SET") && At(i - 2)?.Text is null or ";")
                {
                    options.Add(
                        new(OptionKind.Setting, token.Value, Literal(value), locate(token))
                    );
                }
                else if (At(i - 1)?.Text is null or "(" or "," or "}")
                {
                    // Prose that quotes an option goes on with other words.
                    var isWhole = At(i + 3)?.Text is null or ")" or "," or "{" or "%";
                    siblings.Add(
                        new(kind, token.Value, isWhole ? Literal(value) : null, locate(value))
                        {
                            Siblings = siblings,
                            Written = value.Value,
                        }
                    );
                    options.Add(siblings[^1]);
                }
            }
        }

        return options;
    }

    private static string? Literal(Token token) =>
        token is { Kind: TokenKind.String, Value.Length: > 0 }
        && !token.Value.AsSpan().ContainsAny(PlaceholderMarks)
            ? token.Value
            : null;
}
