using System.Text;

namespace PyFlink.Core.Formats.Sources;

/// <summary>Reads the value of one Python string literal. F-strings follow PEP 701.</summary>
/// <param name="prefix">In lower case.</param>
internal sealed class PythonString(Scanner scanner, string prefix, int nesting)
{
    /// <summary>Python's own limit on f-strings within f-strings.</summary>
    private const int MaximumNesting = 150;

    private const string EscapeLetters = "\\'\"abfnrtv";
    private const string EscapeValues = "\\'\"\a\b\f\n\r\t\v";

    private static readonly string[] Prefixes = ["", "r", "u", "b", "f", "br", "rb", "fr", "rf"];

    private readonly bool _isRaw = prefix.Contains('r');
    private readonly bool _isBytes = prefix.Contains('b');
    private readonly bool _hasFields = prefix.Contains('f');
    private readonly StringBuilder _value = new();
    private readonly List<int> _lineStarts = [];
    private readonly List<Token> _embedded = [];
    private string _quote = "";

    public static bool IsPrefix(string letters) =>
        letters.Length <= 2 && Prefixes.Contains(letters.ToLowerInvariant());

    private bool IsCutOff => scanner.AtEnd || (scanner.AtLineEnd && _quote.Length == 1);

    /// <summary>The scanner is at the opening quote, and the token starts at the prefix.</summary>
    public Token Read(Token start)
    {
        var mark = scanner.Current;
        var isTripleQuoted = scanner.Peek(1) == mark && scanner.Peek(2) == mark;
        _quote = new(mark, isTripleQuoted ? 3 : 1);
        scanner.Take(_quote);
        while (scanner.Current != mark || !scanner.Take(_quote))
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
            var field = scanner.Since(offset).Replace("\r\n", "\n").Replace('\r', '\n');
            foreach (var character in field)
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
            // The backslash stays, and still keeps a quote or line end from closing the string. It
            // does not hide a field.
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
        var depth = 0;
        while (level <= MaximumNesting)
        {
            scanner.TakeWhile(next => char.IsWhiteSpace(next) || next == '\\');
            var atFormat = depth == 1 && scanner.Current == ':';
            if (scanner.AtEnd || (atFormat && !ReadFormat(level)))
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

    /// <summary>Skips a format specification, which may hold fields, up to its brace.</summary>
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
