using System.Globalization;

namespace PyFlink.Core.Formats.Sources;

/// <summary>A place in source text. It counts lines, which end at LF, CRLF or CR.</summary>
internal sealed class Scanner(string text)
{
    private int _lineStart;

    public int Offset { get; private set; }

    public int Line { get; private set; } = 1;

    public bool AtEnd => Offset >= text.Length;

    public bool AtLineEnd => AtEnd || text[Offset] is '\n' or '\r';

    /// <summary>The next character, or NUL at the end.</summary>
    public char Current => Peek(0);

    /// <summary>An empty token at this place, to be completed by <see cref="Finish"/>.</summary>
    public Token Start() => new(TokenKind.Invalid, "", Offset, Line, Offset - _lineStart + 1);

    public Token Finish(Token start, TokenKind kind) =>
        new(kind, Since(start.Offset), start.Offset, start.Line, start.Column);

    public Token Fail(Token start, string reason) =>
        Finish(start, TokenKind.Invalid) with
        {
            Value = reason,
        };

    public string Since(int offset) => text[offset..Offset];

    public char Peek(int ahead) =>
        (uint)(Offset + ahead) < text.Length ? text[Offset + ahead] : '\0';

    public bool Sees(string expected) =>
        string.CompareOrdinal(text, Offset, expected, 0, expected.Length) == 0;

    /// <summary>Moves past one character. Any line end counts as one, and gives LF.</summary>
    public char Take()
    {
        if (AtEnd)
        {
            return '\0';
        }

        var taken = text[Offset++];
        if (taken is not ('\n' or '\r'))
        {
            return taken;
        }

        Offset += taken == '\r' && Current == '\n' ? 1 : 0;
        Line++;
        _lineStart = Offset;
        return '\n';
    }

    /// <summary>Moves past a text without line ends, if it comes next.</summary>
    public bool Take(string expected)
    {
        var seen = Sees(expected);
        Offset += seen ? expected.Length : 0;
        return seen;
    }

    /// <summary>Moves past the first of these that comes next, or else one character.</summary>
    public void TakeOperator(string[] longOperators)
    {
        foreach (var candidate in longOperators)
        {
            if (candidate[0] == Current && Take(candidate))
            {
                return;
            }
        }

        Take();
    }

    public void TakeWhile(Func<char, bool> belongs)
    {
        while (!AtEnd && belongs(text[Offset]))
        {
            Take();
        }
    }

    /// <summary>Moves past a letter and so many hexadecimal digits, as in <c>u00e9</c>.</summary>
    /// <returns>The character, or null when none is named there.</returns>
    public string? TakeHexEscape(int length)
    {
        if (!char.IsAsciiHexDigit(Peek(length)))
        {
            return null;
        }

        const NumberStyles Hex = NumberStyles.AllowHexSpecifier;
        var digits = text.AsSpan(Offset + 1, length);
        var isNumber = uint.TryParse(digits, Hex, CultureInfo.InvariantCulture, out var code);
        if (!isNumber || code > 0x10FFFF)
        {
            return null;
        }

        Offset += length + 1;
        return code <= char.MaxValue ? ((char)code).ToString() : char.ConvertFromUtf32((int)code);
    }

    public void TakeRestOfLine()
    {
        var length = text.AsSpan(Offset).IndexOfAny('\n', '\r');
        Offset = length < 0 ? text.Length : Offset + length;
    }

    /// <summary>Moves past any number here, with its fraction, exponent and suffix.</summary>
    public bool TakeNumber()
    {
        if (!char.IsAsciiDigit(Current) && !(Current == '.' && char.IsAsciiDigit(Peek(1))))
        {
            return false;
        }

        if (Current == '0' && Peek(1) is 'x' or 'X' or 'o' or 'O' or 'b' or 'B')
        {
            Offset += 2;
            TakeWhile(next => char.IsAsciiHexDigit(next) || next == '_');
            return true;
        }

        TakeDigits();
        if (Take("."))
        {
            TakeDigits();
        }

        var exponentDigit = Peek(1) is '+' or '-' ? Peek(2) : Peek(1);
        if (Current is 'e' or 'E' && char.IsAsciiDigit(exponentDigit))
        {
            Offset += 2;
            TakeDigits();
        }

        Offset += Current is 'j' or 'J' ? 1 : 0;
        return true;
    }

    /// <summary>Letters of every script count, with their marks and surrogates.</summary>
    public static bool IsNamePart(char character) =>
        char.IsAsciiLetterOrDigit(character)
        || character == '_'
        || (character > 127 && !char.IsWhiteSpace(character));

    private void TakeDigits() => TakeWhile(next => char.IsAsciiDigit(next) || next == '_');
}
