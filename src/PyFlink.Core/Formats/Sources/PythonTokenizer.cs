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
    private readonly List<Indentation> _indents = [new(0, 0)];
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
        Indentation? continued = null;
        while (!_scanner.AtEnd)
        {
            // Of lines that a backslash joins, the first that is indented counts.
            var blanks = SkipBlanks();
            var indentation = continued is { Width: > 0 } ? continued.Value : blanks;
            continued = null;
            if (_scanner.AtLineEnd)
            {
                EndLine();
            }
            else if (_scanner.Current == '\\' && _scanner.Peek(1) is '\n' or '\r')
            {
                _scanner.Take();
                _scanner.Take();
                continued = indentation;
            }
            else if (_scanner.Current == '#')
            {
                _tokens.Add(ReadToken(_scanner, 0));
            }
            else
            {
                ReadCode(indentation);
            }
        }

        if (_openBrackets.Count > 0)
        {
            _tokens.Add(Unmatched(_openBrackets[0], "is never closed"));
            _openBrackets.Clear();
        }

        EndLine();
        Align(new(0, 0));
        return _tokens;
    }

    private Indentation SkipBlanks()
    {
        var width = 0;
        var characters = 0;
        while (_scanner.Current is ' ' or '\t' or '\f')
        {
            width = _scanner.Take() switch
            {
                ' ' => width + 1,
                '\t' => ((width / TabStop) + 1) * TabStop,
                _ => 0,
            };
            characters = width == 0 ? 0 : characters + 1;
        }

        return new(width, characters);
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

    private void ReadCode(Indentation indentation)
    {
        if (_previous is null)
        {
            Align(indentation);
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

    private void Align(Indentation indentation)
    {
        var here = _scanner.Start();
        var agrees = true;
        if (indentation.Width > _indents[^1].Width)
        {
            agrees = indentation.Characters > _indents[^1].Characters;
            _indents.Add(indentation);
            _tokens.Add(_scanner.Finish(here, TokenKind.Indent));
        }

        while (indentation.Width < _indents[^1].Width)
        {
            _indents.RemoveAt(_indents.Count - 1);
            _tokens.Add(_scanner.Finish(here, TokenKind.Dedent));
        }

        if (indentation.Width != _indents[^1].Width)
        {
            _tokens.Add(_scanner.Fail(here, "The line's indentation matches no outer block."));
        }
        else if (!agrees || indentation.Characters != _indents[^1].Characters)
        {
            _tokens.Add(_scanner.Fail(here, "The indentation mixes tabs and spaces."));
        }
    }

    /// <summary>Python refuses blocks whose order depends on how wide a tab is.</summary>
    private readonly record struct Indentation(int Width, int Characters);
}
