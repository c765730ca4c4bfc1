using System.Text;
using PyFlink.Core.Frontends.Klio.Editing;

namespace PyFlink.Core.Frontends.Klio.Docker;

/// <summary>Splits any text into instructions and words, as BuildKit does.</summary>
internal sealed class DockerfileParser(string text)
{
    private readonly char _escape = ReadEscapeDirective(text);

    // The instruction being read, less continuations and comments, and each character's offset.
    private readonly StringBuilder _joined = new();
    private readonly List<int> _offsets = [];

    private int _next;
    private int _line;

    public List<Instruction> ReadAll()
    {
        var instructions = new List<Instruction>();
        while (_next < text.Length)
        {
            if (IsCommentOrBlank(text.LineAt(_next)))
            {
                TakeLine();
            }
            else if (ReadInstruction() is { } instruction)
            {
                instructions.Add(instruction);
            }
        }

        return instructions;
    }

    private static bool IsCommentOrBlank(string line) =>
        line.AsSpan().TrimStart() is [] or ['#', ..];

    private static char ReadEscapeDirective(string text) =>
        text.Split('\n')
            .Select(line => line.TrimEnd('\r').Replace(" ", ""))
            .TakeWhile(line => line.StartsWith('#') && line.Contains('='))
            .Contains("#escape=`", StringComparer.OrdinalIgnoreCase)
            ? '`'
            : '\\';

    private string TakeLine()
    {
        var line = text.LineAt(_next);
        _next = text.NextLine(_next);
        _line++;
        return line;
    }

    private Instruction? ReadInstruction()
    {
        var start = _next;
        var line = _line + 1;
        JoinLines();
        var joined = _joined.ToString();
        if (Split(joined, 0, isJson: false) is not [var keyword, .. var rest])
        {
            return null;
        }

        var flags = rest.TakeWhile(word => word.Source.StartsWith("--", StringComparison.Ordinal))
            .ToList();
        var words = rest[flags.Count..];
        var from = words is [] ? 0 : _offsets.IndexOf(words[0].Start);
        var isJson = words.Count > 0 && IsJsonArray(joined.AsSpan(from));
        if (isJson)
        {
            words = Split(joined, from, isJson);
        }

        var name = keyword.Value.ToUpperInvariant();
        var body = name is "RUN" or "COPY" or "ADD" ? ReadHereDocuments(words) : "";
        return new(name, flags, words, start, _next, line) { IsJson = isJson, Body = body };
    }

    private static bool IsJsonArray(ReadOnlySpan<char> arguments) =>
        arguments.TrimEnd() is ['[', .. var items, ']'] && items.TrimStart() is ['"', ..];

    private void JoinLines()
    {
        _joined.Clear();
        _offsets.Clear();
        for (var continues = true; continues && _next < text.Length; )
        {
            var start = _next;
            var line = TakeLine();
            if (!IsCommentOrBlank(line))
            {
                continues = line.TrimEnd().EndsWith(_escape);
                var content = continues ? line.TrimEnd()[..^1] : line;
                _joined.Append(content);
                _offsets.AddRange(Enumerable.Range(start, content.Length));
            }
        }
    }

    private string ReadHereDocuments(List<Word> words)
    {
        var start = _next;
        foreach (var marker in words.Where(word => word.Source is ['<', '<', not '<', ..]))
        {
            var end = marker.Value[2..].TrimStart('-');
            while (_next < text.Length && TakeLine().Trim() != end)
            {
                // The line belongs to the document.
            }
        }

        return text[start.._next];
    }

    private List<Word> Split(string joined, int from, bool isJson)
    {
        var words = new List<Word>();
        var at = from;
        while (at < joined.Length)
        {
            if (Separates(joined[at]))
            {
                at++;
                continue;
            }

            var start = at;
            var value = IsOperator(joined, at) ? TakeOperator() : TakeWord();
            words.Add(new(value, joined[start..at], _offsets[start], _offsets[at - 1] + 1));
        }

        return words;

        bool Separates(char letter) =>
            char.IsWhiteSpace(letter) || (isJson && letter is '[' or ',' or ']');

        string TakeOperator()
        {
            var length = joined.AsSpan(at) is ['&', '&', ..] or ['|', '|', ..] ? 2 : 1;
            at += length;
            return joined[(at - length)..at];
        }

        string TakeWord()
        {
            var value = new StringBuilder();
            char? quote = null;
            for (; at < joined.Length; at++)
            {
                var letter = joined[at];
                if (quote is null && (Separates(letter) || IsOperator(joined, at)))
                {
                    break;
                }

                if (letter == quote || (quote is null && letter is '"' or '\''))
                {
                    quote = quote is null ? letter : null;
                    continue;
                }

                var isEscape = letter == _escape && quote != '\'' && at + 1 < joined.Length;
                value.Append(isEscape ? joined[++at] : letter);
            }

            return value.ToString();
        }
    }

    // The ampersand of 2>&1 is no operator.
    private static bool IsOperator(string joined, int at) =>
        joined[at] is ';' or '|' or '(' or ')'
        || (joined[at] == '&' && !(at > 0 && joined[at - 1] == '>'));
}
