using System.Text;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Inputs;

/// <summary>A line of a requirements file, with continuations and without its comment.</summary>
internal sealed record LogicalLine(string Text, Location Location);

/// <summary>The lexical rules of pip's requirements files.</summary>
internal static class RequirementsText
{
    /// <summary>The lines that are not empty.</summary>
    /// <param name="shownAs">The path or URL for diagnostics.</param>
    public static List<LogicalLine> Lines(byte[] content, string shownAs)
    {
        var text = TextFile.Decode(content, shownAs, DeclaredEncoding(content));
        TextFile.RefuseConflictMarkers(text, shownAs);
        var lines = new List<LogicalLine>();
        var joined = new StringBuilder();
        string[] physical = [.. TextFile.Lines(text), ""];
        for (int index = 0, first = 0; index < physical.Length; index++)
        {
            // Files that were joined with `cat` have a byte-order mark in the middle.
            var line = physical[index].TrimStart('\uFEFF').TrimEnd();
            var isComment = line.AsSpan().TrimStart() is ['#', ..];
            joined.Append(isComment ? "" : line.TrimEnd('\\'));
            if (isComment || !line.EndsWith('\\'))
            {
                if (WithoutComment(joined.ToString()) is { Length: > 0 } logical)
                {
                    lines.Add(new(logical, new(shownAs, first + 1)));
                }

                joined.Clear();
                first = index + 1;
            }
        }

        return lines;
    }

    /// <summary>Replaces each <c>${NAME}</c> that has a value.</summary>
    public static string Expand(string line, Func<string, string?> variable)
    {
        var parts = line.Split("${");
        for (var i = 1; i < parts.Length; i++)
        {
            var scanner = new Scanner(parts[i]);
            var name = scanner.TakeWhile(each =>
                each is (>= 'A' and <= 'Z') or (>= '0' and <= '9') or '_'
            );
            var value = name.Length > 0 && scanner.Take("}") ? variable(name) : null;
            parts[i] = value is null ? "${" + parts[i] : value + scanner.Rest;
        }

        return string.Concat(parts);
    }

    /// <summary>The first word that begins with a hyphen, outside quotes.</summary>
    public static int OptionsStart(string line)
    {
        for (var i = 0; i < line.Length; i++)
        {
            if (line[i] is '"' or '\'')
            {
                // A quote that is never closed is an ordinary character.
                i = Math.Max(i, line.IndexOf(line[i], i + 1));
            }
            else if (line[i] == '-' && (i == 0 || StartsWord(line, i)))
            {
                return i;
            }
        }

        return line.Length;
    }

    /// <summary>
    /// Splits at blanks outside quotes. Unlike pip, it keeps backslashes, which are Windows paths
    /// far more often than escapes.
    /// </summary>
    public static Queue<string> Words(string options)
    {
        var words = new Queue<string>();
        var scanner = new Scanner(options);
        while (!scanner.SkipBlanks().AtEnd)
        {
            var word = new StringBuilder();
            while (!scanner.AtEnd && scanner.Next is not (' ' or '\t'))
            {
                word.Append(scanner.TakeWhile(next => next is not ('"' or '\'' or ' ' or '\t')));
                if (scanner.TakeAny(["\"", "'"]) is { } quote)
                {
                    word.Append(scanner.TakeWhile(next => next != quote[0]));
                    scanner.Take(quote);
                }
            }

            words.Enqueue(word.ToString());
        }

        return words;
    }

    private static bool StartsWord(string line, int index) =>
        char.IsWhiteSpace(line[index - 1]) && line.AsSpan(index + 1) is [not ' ', ..];

    private static string WithoutComment(string line)
    {
        var hash = line.IndexOf('#');
        while (hash > 0 && !char.IsWhiteSpace(line[hash - 1]))
        {
            hash = line.IndexOf('#', hash + 1);
        }

        return (hash < 0 ? line : line[..hash]).Trim();
    }

    /// <summary>
    /// What a <c>coding:</c> comment in the first two lines names. Without one, bytes that are not
    /// UTF-8 are read as Latin-1: they are nearly always in a comment, and pip's own fallback, the
    /// machine's locale, would differ from host to host.
    /// </summary>
    private static Encoding? DeclaredEncoding(byte[] content)
    {
        var start = Encoding.Latin1.GetString(content, 0, Math.Min(content.Length, 512));
        foreach (var comment in TextFile.Lines(start).Take(2).Where(line => line.StartsWith('#')))
        {
            if (comment.Split(["coding:", "coding="], 2, StringSplitOptions.None) is [_, var rest])
            {
                return TextFile.EncodingNamed(new Scanner(rest).SkipBlanks().TakeName());
            }
        }

        return System.Text.Unicode.Utf8.IsValid(content) ? null : Encoding.Latin1;
    }
}
