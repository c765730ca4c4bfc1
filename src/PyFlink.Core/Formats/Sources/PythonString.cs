using System.Text;

namespace PyFlink.Core.Formats.Sources;

/// <summary>Reads one Python string literal of any kind and works out its value. Fields of f-strings follow PEP 701.</summary>
internal sealed class PythonString(Scanner scanner, string prefix, int nesting)
{
    /// <summary>Python's own limit on f-strings within f-strings.</summary>
    private const int MaximumNesting = 150;

    private const string EscapeLetters = "\\'\"abfnrtv";
    private const string EscapeValues = "\\'\"\a\b\f\n\r\t\v";

    private readonly bool _isRaw = prefix.Contains('r');
    private readonly bool _isBytes = prefix.Contains('b');
    private readonly bool _hasFields = prefix.Contains('f');
    private readonly StringBuilder _value = new();
    private readonly List<int> _lineStarts = [];
    private readonly List<Token> _embedded = [];
    private string _quote = "";

    public static bool IsPrefix(string letters) =>
        letters.Length <= 2
        && letters.ToLowerInvariant()
            is ""
                or "r"
                or "u"
                or "b"
                or "f"
                or "br"
                or "rb"
                or "fr"
                or "rf";

    /// <summary>The scanner stands at the opening quote; <paramref name="start"/> is at the prefix.</summary>
    public static Token Read(Scanner scanner, Token start, int nesting) =>
        new PythonString(scanner, scanner.Since(start.Offset).ToLowerInvariant(), nesting).Read(
            start
        );

    private bool IsCutOff => scanner.AtEnd || (scanner.AtLineEnd && _quote.Length == 1);

    private Token Read(Token start)
    {
        _quote = new(
            scanner.Current,
            scanner.Peek(1) == scanner.Current && scanner.Peek(2) == scanner.Current ? 3 : 1
        );
        scanner.Take(_quote);
        while (scanner.Current != _quote[0] || !scanner.Take(_quote))
        {
            if (IsCutOff || !ReadPiece())
            {
                return scanner.Fail(start, "The string is never closed.");
            }
        }

        return scanner.Finish(start, TokenKind.String) with
        {
            Value = _value.ToString(),
            Embedded = _embedded,
            LineStarts = _lineStarts,
        };
    }

    private bool ReadPiece()
    {
        if (_hasFields && scanner.Current is '{' or '}' && scanner.Peek(1) == scanner.Current)
        {
            scanner.Take();
        }
        else if (_hasFields && scanner.Current == '{')
        {
            var offset = scanner.Offset;
            var closed = ReadField(nesting + 1);
            foreach (
                var character in scanner.Since(offset).Replace("\r\n", "\n").Replace('\r', '\n')
            )
            {
                Append(character);
            }

            return closed;
        }
        else if (scanner.Take("\\"))
        {
            ReadEscape();
            return true;
        }

        Append(scanner.Take());
        return true;
    }

    private void Append(char fromSource)
    {
        _value.Append(fromSource);
        if (fromSource == '\n')
        {
            _lineStarts.Add(_value.Length);
        }
    }

    private void ReadEscape()
    {
        var letter = scanner.Current;
        if (_isRaw || !TryDecodeEscape(letter))
        {
            // The backslash stays, and still keeps a quote or line end from closing the string. It does not hide a field.
            _value.Append('\\');
            if (!(_hasFields && letter is '{' or '}'))
            {
                Append(scanner.Take());
            }
        }
    }

    private bool TryDecodeEscape(char letter)
    {
        if (scanner.AtLineEnd)
        {
            scanner.Take();
            _lineStarts.Add(_value.Length);
        }
        else if (EscapeLetters.Contains(letter))
        {
            _value.Append(EscapeValues[EscapeLetters.IndexOf(scanner.Take())]);
        }
        else if (letter is >= '0' and <= '7')
        {
            var code = 0;
            for (var digits = 0; digits < 3 && scanner.Current is >= '0' and <= '7'; digits++)
            {
                code = (code * 8) + (scanner.Take() - '0');
            }

            _value.Append((char)code);
        }
        else if (!_isBytes && scanner.Take("N{"))
        {
            // Unicode's names are not at hand, and no check depends on such a character.
            scanner.TakeWhile(next => char.IsAsciiLetterOrDigit(next) || next is ' ' or '-');
            scanner.Take("}");
            _value.Append('\uFFFD');
        }
        else
        {
            var digits = letter switch
            {
                'x' => 2,
                'u' when !_isBytes => 4,
                'U' when !_isBytes => 8,
                _ => 0,
            };
            var character = digits > 0 ? scanner.TakeHexEscape(digits) : null;
            _value.Append(character);
            return character is not null;
        }

        return true;
    }

    /// <returns>Whether the field is closed.</returns>
    private bool ReadField(int level)
    {
        for (var depth = 0; level <= MaximumNesting; )
        {
            scanner.TakeWhile(next => char.IsWhiteSpace(next) || next == '\\');
            if (scanner.AtEnd || (depth == 1 && scanner.Current == ':' && !ReadFormat(level)))
            {
                break;
            }

            var token = PythonTokenizer.ReadToken(scanner, level);
            if (token.Kind == TokenKind.Invalid)
            {
                break;
            }

            _embedded.Add(token);
            depth += token.BracketChange;
            if (depth == 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Moves through a format specification, which is text that may hold further fields, up to the closing brace.</summary>
    private bool ReadFormat(int level)
    {
        while (scanner.Current != '}')
        {
            if (IsCutOff || scanner.Sees(_quote))
            {
                return false;
            }

            if (scanner.Current != '{')
            {
                scanner.Take();
            }
            else if (!ReadField(level + 1))
            {
                return false;
            }
        }

        return true;
    }
}
