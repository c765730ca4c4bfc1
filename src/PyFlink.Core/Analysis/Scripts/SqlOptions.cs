using System.Buffers;
using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Analysis.Scripts;

/// <summary>
/// Finds the options in SQL, which may be a template or only a piece of a statement.
/// </summary>
internal sealed class SqlOptions
{
    /// <summary>
    /// The marks of Python's, Jinja's and the shell's placeholders, and of those that people
    /// invent.
    /// </summary>
    private static readonly SearchValues<char> PlaceholderMarks = SearchValues.Create("{}%$<>@#");

    private readonly List<Token> _tokens;
    private readonly Func<Token, Site> _locate;
    private readonly List<Option> _options = [];

    // What is known of the statement that is being read.
    private List<Option> _siblings = [];
    private OptionKind _kind = OptionKind.Table;
    private bool _isFunction;

    private SqlOptions(string sql, Func<Token, Site> locate)
    {
        _tokens = SqlTokenizer.Tokenize(sql).FindAll(token => token.Kind != TokenKind.Comment);
        _locate = locate;
    }

    /// <param name="locate">Gives the place of a token of the SQL.</param>
    public static List<Option> Read(string sql, Func<Token, Site> locate) =>
        sql.Contains('\'') ? new SqlOptions(sql, locate).ReadAll() : [];

    private static string? Literal(Token token) =>
        token is { Kind: TokenKind.String, Value.Length: > 0 }
        && !token.Value.AsSpan().ContainsAny(PlaceholderMarks)
            ? token.Value
            : null;

    private List<Option> ReadAll()
    {
        for (var i = 0; i < _tokens.Count; i++)
        {
            var isString = _tokens[i].Kind == TokenKind.String;
            if (IsKeyword(i, "CREATE") || IsKeyword(i, "ALTER") || _tokens[i].Is(";"))
            {
                StartStatement(i);
            }
            else if (isString && _isFunction && NamesOwnFunction(i))
            {
                ReadFunction(i);
            }
            else if (isString && At(i + 1)?.Is("=") == true && At(i + 2) is { } value)
            {
                ReadPair(i, value);
            }
        }

        return _options;
    }

    private void StartStatement(int i)
    {
        _kind = IsKeyword(i + 1, "CATALOG") ? OptionKind.Catalog : OptionKind.Table;
        _isFunction =
            IsKeyword(i + 1, "FUNCTION")
            || IsKeyword(i + 2, "FUNCTION")
            || IsKeyword(i + 3, "FUNCTION");
        _siblings = [];
    }

    /// <summary>With <c>USING JAR</c>, the class need not be in the application's jar.</summary>
    private bool NamesOwnFunction(int i) =>
        IsKeyword(i - 1, "AS") && !IsKeyword(i + 1, "USING") && !IsKeyword(i + 3, "USING");

    private void ReadFunction(int i)
    {
        var kind = IsKeyword(i + 2, "PYTHON") ? OptionKind.PythonFunction : OptionKind.JavaFunction;
        var isLanguageComputed = At(i + 2)?.Text == "{";
        var name = isLanguageComputed ? null : Literal(_tokens[i]);
        _options.Add(new(kind, "function", name, _locate(_tokens[i])));
    }

    private void ReadPair(int i, Token value)
    {
        var key = _tokens[i];
        if (IsKeyword(i - 1, "SET") && At(i - 2)?.Text is null or ";")
        {
            _options.Add(new(OptionKind.Setting, key.Value, Literal(value), _locate(key)));
        }
        else if (At(i - 1)?.Text is null or "(" or "," or "}")
        {
            // Prose that quotes an option goes on with other words.
            var isWhole = At(i + 3)?.Text is null or ")" or "," or "{" or "%";
            var option = new Option(
                _kind,
                key.Value,
                isWhole ? Literal(value) : null,
                _locate(value)
            )
            {
                Siblings = _siblings,
                Written = value.Value,
            };
            _siblings.Add(option);
            _options.Add(option);
        }
    }

    private Token? At(int index) => index >= 0 && index < _tokens.Count ? _tokens[index] : null;

    private bool IsKeyword(int index, string keyword) => At(index)?.IsKeyword(keyword) == true;
}
