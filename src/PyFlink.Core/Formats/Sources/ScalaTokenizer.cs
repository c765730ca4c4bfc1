using System.Text;

namespace PyFlink.Core.Formats.Sources;

/// <summary>
/// Cuts Scala 2 into tokens. Any text is accepted: a string or comment that never ends becomes an <see cref="TokenKind.Invalid"/>
/// token. Character and symbol literals count as strings.
/// </summary>
internal sealed class ScalaTokenizer
{
    private const int MaximumNesting = 100;
    private const string OperatorCharacters = "!#%&*+-/:<=>?@\\^|~";
    private const string EscapeLetters = "btnfr";
    private const string EscapeValues = "\b\t\n\f\r";

    private readonly Scanner _scanner;

    private ScalaTokenizer(string text) => _scanner = new(text);

    public static List<Token> Tokenize(string text)
    {
        var tokenizer = new ScalaTokenizer(text);
        var tokens = new List<Token>();
        while (tokenizer.Read(0) is { } token)
        {
            tokens.Add(token);
        }

        return tokens;
    }

    private Token? Read(int nesting)
    {
        _scanner.TakeWhile(char.IsWhiteSpace);
        var start = _scanner.Start();
        return _scanner.Current switch
        {
            _ when _scanner.AtEnd => null,
            '/' when _scanner.Peek(1) is '/' or '*' => ReadComment(start),
            '"' => ReadString(start, nesting),
            '\'' => ReadCharacterOrSymbol(start),
            '`' => ReadQuotedName(start),
            var first when first == '$' || Scanner.IsNamePart(first) => ReadWord(start, nesting),
            _ => ReadOperator(start),
        };
    }

    private Token ReadWord(Token start, int nesting)
    {
        var isNumber = char.IsAsciiDigit(_scanner.Current);
        _scanner.TakeWhile(next =>
            Scanner.IsNamePart(next)
            || next == '$'
            || (isNumber && next == '.' && char.IsAsciiDigit(_scanner.Peek(1)))
        );
        return isNumber ? _scanner.Finish(start, TokenKind.Number)
            : _scanner.Current == '"' ? ReadString(start, nesting)
            : _scanner.Finish(start, TokenKind.Name);
    }

    private Token ReadOperator(Token start)
    {
        if (OperatorCharacters.Contains(_scanner.Take()))
        {
            _scanner.TakeWhile(next =>
                OperatorCharacters.Contains(next) && !_scanner.Sees("//") && !_scanner.Sees("/*")
            );
        }

        return _scanner.Finish(start, TokenKind.Operator);
    }

    private Token ReadComment(Token start)
    {
        if (!_scanner.Take("/*"))
        {
            _scanner.TakeRestOfLine();
            return _scanner.Finish(start, TokenKind.Comment);
        }

        for (var depth = 1; depth > 0; )
        {
            if (_scanner.AtEnd)
            {
                return _scanner.Fail(start, "The comment is never closed.");
            }

            var change =
                _scanner.Take("/*") ? 1
                : _scanner.Take("*/") ? -1
                : 0;
            if (change == 0)
            {
                _scanner.Take();
            }

            depth += change;
        }

        return _scanner.Finish(start, TokenKind.Comment);
    }

    private Token ReadQuotedName(Token start)
    {
        _scanner.Take();
        _scanner.TakeWhile(next => next is not ('`' or '\n' or '\r'));
        return _scanner.Take("`")
            ? _scanner.Finish(start, TokenKind.QuotedName) with
            {
                Value = _scanner.Since(start.Offset)[1..^1],
            }
            : _scanner.Fail(start, "The quote ` is never closed.");
    }

    private Token ReadCharacterOrSymbol(Token start)
    {
        _scanner.Take();
        if (_scanner.Take("\\") || _scanner.Peek(1) == '\'')
        {
            _scanner.Take();
        }

        _scanner.TakeWhile(Scanner.IsNamePart);
        _scanner.Take("'");
        return _scanner.Finish(start, TokenKind.String);
    }

    /// <summary>The scanner stands at the opening quote; <paramref name="start"/> is at the interpolator's name, if there is one.</summary>
    private Token ReadString(Token start, int nesting)
    {
        var interpolated = _scanner.Offset > start.Offset;
        var quote = _scanner.Sees("\"\"\"") ? "\"\"\"" : "\"";
        var (value, embedded, lineStarts) = (
            new StringBuilder(),
            new List<Token>(),
            new List<int>()
        );
        _scanner.Take(quote);

        // A long string ends at the last three of a run of quotes.
        while ((quote.Length == 3 && _scanner.Sees("\"\"\"\"")) || !_scanner.Take(quote))
        {
            var (offset, line) = (_scanner.Offset, _scanner.Line);
            if (
                _scanner.AtEnd
                || (quote.Length == 1 && _scanner.AtLineEnd)
                || (interpolated && !ReadField(embedded, nesting + 1))
            )
            {
                return _scanner.Fail(start, "The string is never closed.");
            }

            value.Append(
                _scanner.Offset > offset ? _scanner.Since(offset)
                : quote.Length == 1 && _scanner.Take("\\") ? ReadEscape()
                : _scanner.Take().ToString()
            );
            lineStarts.AddRange(Enumerable.Repeat(value.Length, _scanner.Line - line));
        }

        return _scanner.Finish(start, TokenKind.String) with
        {
            Value = value.ToString(),
            Embedded = embedded,
            LineStarts = lineStarts,
        };
    }

    private string ReadEscape() =>
        (_scanner.Current == 'u' ? _scanner.TakeHexEscape(4) : null)
        ?? (
            EscapeLetters.Contains(_scanner.Current)
                ? EscapeValues[EscapeLetters.IndexOf(_scanner.Take())]
                : _scanner.Take()
        ).ToString();

    /// <summary>Reads <c>$name</c> or <c>${code}</c>, if one comes next.</summary>
    /// <returns>False when it is never closed.</returns>
    private bool ReadField(List<Token> embedded, int nesting)
    {
        if (_scanner.Take("$$") || !_scanner.Take("$"))
        {
            return true;
        }

        if (_scanner.Current != '{')
        {
            var start = _scanner.Start();
            _scanner.TakeWhile(Scanner.IsNamePart);
            embedded.Add(_scanner.Finish(start, TokenKind.Name));
            return true;
        }

        var depth = 0;
        while (nesting <= MaximumNesting && Read(nesting) is { Kind: not TokenKind.Invalid } token)
        {
            embedded.Add(token);
            if ((depth += token.BracketChange) == 0)
            {
                return true;
            }
        }

        return false;
    }
}
