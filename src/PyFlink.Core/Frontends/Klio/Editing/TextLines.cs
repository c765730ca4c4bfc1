namespace PyFlink.Core.Frontends.Klio.Editing;

/// <summary>Lines by offset, for edits that leave every other character where it is. A line ends with LF or CRLF.</summary>
internal static class TextLines
{
    public static IEnumerable<int> LineStarts(this string text)
    {
        for (var start = 0; start < text.Length; start = text.NextLine(start))
        {
            yield return start;
        }
    }

    public static int LineStart(this string text, int offset) =>
        text.AsSpan(0, offset).LastIndexOf('\n') + 1;

    /// <summary>The start of the next line, or the end of the text.</summary>
    public static int NextLine(this string text, int offset) =>
        text.IndexOf('\n', offset) is >= 0 and var end ? end + 1 : text.Length;

    /// <summary>The line around an offset, without its line end.</summary>
    public static string LineAt(this string text, int offset) =>
        text[text.LineStart(offset)..text.NextLine(offset)].TrimEnd('\r', '\n');

    public static string NewLine(this string text) =>
        text.IndexOf('\n') is > 0 and var end && text[end - 1] == '\r' ? "\r\n" : "\n";

    public static string Splice(this string text, int start, int end, string replacement = "") =>
        text[..start] + replacement + text[end..];

    /// <summary>Inserts lines, with the text's own line ends, at the start of a line or the end of the text.</summary>
    public static string InsertLines(this string text, int offset, params IEnumerable<string> lines)
    {
        var newLine = text.NewLine();
        var unfinished = offset > 0 && text[offset - 1] != '\n';
        return text.Insert(
            offset,
            string.Concat(lines.Select(line => unfinished ? newLine + line : line + newLine))
        );
    }
}
