namespace PyFlink.Core.Formats.Sources;

/// <summary>
/// Cuts Python, up to 3.12, into the tokens of its language reference. Any text is accepted: what
/// is not Python becomes an <see cref="TokenKind.Invalid"/> token. An f-string is one token, whose
/// fields are in <see cref="Token.Embedded"/>.
/// </summary>
internal sealed class PythonTokenizer
{
    private const int TabStop = 8;
    private const string ShortOperators = "()[]{}+-*/%&|^~<>=.,:;@!";

    private static readonly string[] LongOperators =
        "**= //= >>= <<= ... ** // >> << <= >= == != -> := += -= *= /= %= &= |= ^= @=".Split(' ');

    private readonly Scanner _scanner;
    private readonly List<Token> _tokens = [];
    private readonly List<int> _indents = [0];
    private readonly List<Token> _openBrackets = [];

    /// <summary>The latest token of the logical line, or null at its start.</summary>
    private Token? _previous;

    private PythonTokenizer(string text) => _scanner = new(text);

    public static List<Token> Tokenize(string text) => new PythonTokenizer(text).ReadAll();

    /// <summary>Reads a comment, name, number, string or operator.</summary>
    /// <param name="nesting">How many f-string fields are open around it.</param>
    public static Token ReadToken(Scanner scanner, int nesting)
    {
        var start = scanner.Start();
        var first = scanner.Current;
        if (first == '#')
        {
            scanner.TakeRestOfLine();
            return scanner.Finish(start, TokenKind.Comment);
        }

        if (scanner.TakeNumber())
        {
            return scanner.Finish(start, TokenKind.Number);
        }

        scanner.TakeWhile(Scanner.IsNamePart);
        if (scanner.Current is '\'' or '"' && PythonString.IsPrefix(scanner.Since(start.Offset)))
        {
            var prefix = scanner.Since(start.Offset).ToLowerInvariant();
            return new PythonString(scanner, prefix, nesting).Read(start);
        }

        if (scanner.Offset > start.Offset)
        {
            return scanner.Finish(start, TokenKind.Name);
        }

        scanner.TakeOperator(LongOperators);
        if (ShortOperators.Contains(first))
        {
            return scanner.Finish(start, TokenKind.Operator);
        }

        var shown = char.IsControl(first) || first > '~' ? $"U+{(int)first:X4}" : $"'{first}'";
        return scanner.Fail(start, $"The character {shown} cannot stand here.");
    }

    private static Token Unmatched(Token bracket, string reason) =>
        bracket with
        {
            Kind = TokenKind.Invalid,
            Value = $"'{bracket.Text}' {reason}.",
        };

    private List<Token> ReadAll()
    {
        while (!_scanner.AtEnd)
        {
            var width = SkipBlanks();
            if (_scanner.AtLineEnd)
            {
                EndLine();
            }
            else if (_scanner.Current == '\\' && _scanner.Peek(1) is '\n' or '\r')
            {
                _scanner.Take();
                _scanner.Take();
            }
            else if (_scanner.Current == '#')
            {
                _tokens.Add(ReadToken(_scanner, 0));
            }
            else
            {
                ReadCode(width);
            }
        }

        if (_openBrackets.Count > 0)
        {
            _tokens.Add(Unmatched(_openBrackets[0], "is never closed"));
            _openBrackets.Clear();
        }

        EndLine();
        Align(0);
        return _tokens;
    }

    private int SkipBlanks()
    {
        var width = 0;
        while (_scanner.Current is ' ' or '\t' or '\f')
        {
            width = _scanner.Take() switch
            {
                ' ' => width + 1,
                '\t' => ((width / TabStop) + 1) * TabStop,
                _ => 0,
            };
        }

        return width;
    }

    private void EndLine()
    {
        var start = _scanner.Start();
        _scanner.Take();
        if (_previous is not null && _openBrackets.Count == 0)
        {
            _tokens.Add(_scanner.Finish(start, TokenKind.Newline));
            _previous = null;
        }
    }

    private void ReadCode(int width)
    {
        if (_previous is null)
        {
            Align(width);
        }

        var token = AtMagic() ? ReadMagic() : ReadToken(_scanner, 0);
        if (token.BracketChange > 0)
        {
            _openBrackets.Add(token);
        }
        else if (token.BracketChange < 0 && _openBrackets.Count > 0)
        {
            _openBrackets.RemoveAt(_openBrackets.Count - 1);
        }
        else if (token.BracketChange < 0)
        {
            token = Unmatched(token, "closes nothing");
        }

        _tokens.Add(token);
        _previous = token;
    }

    /// <summary>IPython's escapes stand where Python allows neither sign.</summary>
    private bool AtMagic() =>
        _scanner.Current is '!' or '%'
        && _openBrackets.Count == 0
        && _previous?.Text is null or "=" or ":" or ";";

    private Token ReadMagic()
    {
        var start = _scanner.Start();
        _scanner.TakeRestOfLine();
        return _scanner.Finish(start, TokenKind.Magic);
    }

    private void Align(int width)
    {
        var here = _scanner.Start();
        if (width > _indents[^1])
        {
            _indents.Add(width);
            _tokens.Add(_scanner.Finish(here, TokenKind.Indent));
        }

        while (width < _indents[^1])
        {
            _indents.RemoveAt(_indents.Count - 1);
            _tokens.Add(_scanner.Finish(here, TokenKind.Dedent));
        }

        if (width != _indents[^1])
        {
            _tokens.Add(_scanner.Fail(here, "The line's indentation matches no outer block."));
        }
    }
}
