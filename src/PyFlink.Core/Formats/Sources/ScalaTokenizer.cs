using System.Text;

namespace PyFlink.Core.Formats.Sources;

/// <summary>
/// Cuts Scala 2 into tokens. Any text is accepted: a string or comment that never ends becomes an
/// <see cref="TokenKind.Invalid"/> token. Character and symbol literals count as strings.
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
        if (isNumber)
        {
            return _scanner.Finish(start, TokenKind.Number);
        }

        return _scanner.Current == '"'
            ? ReadString(start, nesting)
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

        var depth = 1;
        while (depth > 0)
        {
            if (_scanner.AtEnd)
            {
                return _scanner.Fail(start, "The comment is never closed.");
            }

            if (_scanner.Take("/*"))
            {
                depth++;
            }
            else if (_scanner.Take("*/"))
            {
                depth--;
            }
            else
            {
                _scanner.Take();
            }
        }

        return _scanner.Finish(start, TokenKind.Comment);
    }

    private Token ReadQuotedName(Token start)
    {
        _scanner.Take();
        _scanner.TakeWhile(next => next is not ('`' or '\n' or '\r'));
        if (!_scanner.Take("`"))
        {
            return _scanner.Fail(start, "The quote ` is never closed.");
        }

        var name = _scanner.Finish(start, TokenKind.QuotedName);
        return name with { Value = name.Text[1..^1] };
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

    /// <summary>The scanner is at the opening quote, after any interpolator.</summary>
    private Token ReadString(Token start, int nesting)
    {
        var interpolated = _scanner.Offset > start.Offset;
        var isLong = _scanner.Sees("\"\"\"");
        var quote = isLong ? "\"\"\"" : "\"";
        var value = new StringBuilder();
        var embedded = new List<Token>();
        var lineStarts = new List<int>();
        _scanner.Take(quote);

        // A long string ends at the last three of a run of quotes.
        while ((isLong && _scanner.Sees("\"\"\"\"")) || !_scanner.Take(quote))
        {
            var offset = _scanner.Offset;
            var line = _scanner.Line;
            var isCutOff = isLong ? _scanner.AtEnd : _scanner.AtLineEnd;
            if (isCutOff || (interpolated && !ReadField(embedded, nesting + 1)))
            {
                return _scanner.Fail(start, "The string is never closed.");
            }

            var wasField = _scanner.Offset > offset;
            value.Append(wasField ? _scanner.Since(offset) : ReadCharacter(hasEscapes: !isLong));
            lineStarts.AddRange(Enumerable.Repeat(value.Length, _scanner.Line - line));
        }

        return _scanner.Finish(start, TokenKind.String) with
        {
            Value = value.ToString(),
            Embedded = embedded,
            LineStarts = lineStarts,
        };
    }

    private string ReadCharacter(bool hasEscapes)
    {
        if (!hasEscapes || !_scanner.Take("\\"))
        {
            return _scanner.Take().ToString();
        }

        if (_scanner.Current == 'u' && _scanner.TakeHexEscape(4) is { } character)
        {
            return character;
        }

        var letter = _scanner.Take();
        var known = EscapeLetters.IndexOf(letter);
        return (known < 0 ? letter : EscapeValues[known]).ToString();
    }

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
            depth += token.BracketChange;
            if (depth == 0)
            {
                return true;
            }
        }

        return false;
    }
}
