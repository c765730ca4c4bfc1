using System.Globalization;

namespace PyFlink.Core.Resolution.Python.Standards;

/// <summary>A position in a text, for the grammars of versions, requirements and markers.</summary>
internal sealed class Scanner(string text)
{
    public int Position { get; set; }

    public bool AtEnd => Position == text.Length;

    /// <summary>The next character, or NUL at the end.</summary>
    public char Next => AtEnd ? '\0' : text[Position];

    public string Rest => text[Position..];

    /// <summary>Null for no digits, and for too many to fit 64 bits.</summary>
    public static long? Number(string digits) =>
        long.TryParse(digits, CultureInfo.InvariantCulture, out var number) ? number : null;

    public static string[] SplitAtCommas(string list) =>
        list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    public bool Take(string expected)
    {
        var found = text.AsSpan(Position).StartsWith(expected, StringComparison.Ordinal);
        Position += found ? expected.Length : 0;
        return found;
    }

    /// <summary>The first of the choices that comes next, or null.</summary>
    public string? TakeAny(string[] choices) => Array.Find(choices, Take);

    public string TakeWhile(Func<char, bool> belongs)
    {
        var start = Position;
        while (!AtEnd && belongs(text[Position]))
        {
            Position++;
        }

        return text[start..Position];
    }

    public string TakeDigits() => TakeWhile(char.IsAsciiDigit);

    public string TakeName() => TakeWhile(PackageName.IsNameCharacter);

    public Scanner SkipBlanks()
    {
        TakeWhile(char.IsWhiteSpace);
        return this;
    }

    public FormatException Expected(string what)
    {
        var shown = Rest.Length > 30 ? Rest[..30] + "..." : Rest;
        var place = AtEnd ? "at its end" : $"where it has '{shown}'";
        return new($"{what} should come {place}");
    }
}
