using System.Globalization;

namespace PyFlink.Core.Formats.Sources;

/// <summary>A place in source text that keeps count of lines, which end at LF, CRLF or CR.</summary>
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

    /// <summary>Moves past one character. A line end counts as one, and is returned as LF.</summary>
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
        (Line, _lineStart) = (Line + 1, Offset);
        return '\n';
    }

    /// <summary>Moves past <paramref name="expected"/>, which holds no line end, if it comes next.</summary>
    public bool Take(string expected)
    {
        var seen = Sees(expected);
        Offset += seen ? expected.Length : 0;
        return seen;
    }

    /// <summary>Moves past the first of these that comes next, or else past one character.</summary>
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

    /// <summary>Moves past a letter and so many hexadecimal digits, as in <c>u00e9</c>, if they come next and name a character.</summary>
    /// <returns>The character, or null.</returns>
    public string? TakeHexEscape(int length)
    {
        var digits = text.AsSpan(Math.Min(Offset + 1, text.Length));
        if (
            !char.IsAsciiHexDigit(Peek(length))
            || !uint.TryParse(
                digits[..length],
                NumberStyles.AllowHexSpecifier,
                CultureInfo.InvariantCulture,
                out var code
            )
            || code > 0x10FFFF
        )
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

    /// <summary>Moves past a number in any base, with its fraction, exponent and suffix, if one comes next.</summary>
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

        if (Current is 'e' or 'E' && char.IsAsciiDigit(Peek(Peek(1) is '+' or '-' ? 2 : 1)))
        {
            Offset += 2;
            TakeDigits();
        }

        Offset += Current is 'j' or 'J' ? 1 : 0;
        return true;
    }

    /// <summary>Letters of every script count, and so do the marks and surrogates that they are written with.</summary>
    public static bool IsNamePart(char character) =>
        char.IsAsciiLetterOrDigit(character)
        || character == '_'
        || (character > 127 && !char.IsWhiteSpace(character));

    private void TakeDigits() => TakeWhile(next => char.IsAsciiDigit(next) || next == '_');
}
