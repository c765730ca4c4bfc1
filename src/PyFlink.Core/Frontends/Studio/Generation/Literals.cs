using System.Text;

namespace PyFlink.Core.Frontends.Studio.Generation;

/// <summary>Writes text as a string literal. Line ends stay line ends wherever they can.</summary>
internal static class Literals
{
    private const string LongQuote = "\"\"\"";

    /// <summary>A JVM constant holds 65,535 bytes, and a character may take three.</summary>
    private const int LongestScalaConstant = 20_000;

    public static string Python(string text) =>
        text.Contains('\n') ? LongQuote + Escape(text, keepLines: true) + LongQuote : Short(text);

    public static string Scala(string text)
    {
        if (text.Length > LongestScalaConstant)
        {
            return $"Array({string.Join(", ", Pieces(text).Select(Short))}).mkString";
        }

        // Scala's long strings have no escapes but \u, so they serve only for plain text.
        var canBeLong = text.Contains('\n') && Escape(text, keepLines: true) == text;
        return canBeLong ? LongQuote + text + LongQuote : Short(text);
    }

    /// <summary>One line, safe for a comment: Scala decodes <c>\u000a</c> even there.</summary>
    public static string Comment(string text) =>
        string.Concat(text.Select(each => IsInvisible(each) ? ' ' : each)).Replace('\\', '/');

    private static IEnumerable<string> Pieces(string text) =>
        text.EnumerateRunes().Chunk(LongestScalaConstant / 2).Select(piece => string.Concat(piece));

    private static string Short(string text) => $"\"{Escape(text, keepLines: false)}\"";

    private static bool IsInvisible(char character) =>
        char.IsControl(character) || character is '\u2028' or '\u2029' or '\uFEFF';

    private static string Escape(string text, bool keepLines)
    {
        var escaped = new StringBuilder();
        foreach (var character in text)
        {
            escaped.Append(
                character switch
                {
                    '\\' or '"' => $"\\{character}",
                    '\n' => keepLines ? "\n" : "\\n",
                    '\t' => "\t",
                    _ when IsInvisible(character) => $"\\u{(int)character:x4}",
                    _ => $"{character}",
                }
            );
        }

        return escaped.ToString();
    }
}
