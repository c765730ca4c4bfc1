namespace PyFlink.Core.Frontends.Klio.Editing;

/// <summary>Lines by offset, for edits that leave every other character where it is.</summary>
internal static class TextLines
{
    public static int LineStart(this string text, int offset) =>
        text.AsSpan(0, offset).LastIndexOf('\n') + 1;

    /// <summary>The start of the next line, or the end of the text.</summary>
    public static int NextLine(this string text, int offset) =>
        text.IndexOf('\n', offset) is >= 0 and var end ? end + 1 : text.Length;

    /// <summary>The line around an offset, without its line end.</summary>
    public static string LineAt(this string text, int offset) =>
        text[text.LineStart(offset)..text.NextLine(offset)].TrimEnd('\r', '\n');

    public static string Splice(this string text, int start, int end, string replacement = "") =>
        text[..start] + replacement + text[end..];

    /// <summary>Inserts lines, with the text's line ends, before a line or at the end.</summary>
    public static string InsertLines(this string text, int offset, params IEnumerable<string> lines)
    {
        var firstLine = text.AsSpan(0, text.NextLine(0));
        var newLine = firstLine is [.., '\r', '\n'] ? "\r\n" : "\n";
        var unfinished = offset > 0 && text[offset - 1] != '\n';
        var ended = lines.Select(line => unfinished ? newLine + line : line + newLine);
        return text.Insert(offset, string.Concat(ended));
    }
}
