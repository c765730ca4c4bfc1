using System.Text;
using PyFlink.Core.Frontends.Klio.Editing;

namespace PyFlink.Core.Frontends.Klio.Docker;

/// <summary>Splits a Dockerfile into instructions and words, as BuildKit does, and keeps the place of each. Any text can be read.</summary>
internal sealed class DockerfileParser(string text)
{
    private readonly char _escape = ReadEscapeDirective(text);

    /// <summary>The instruction being read, with its continuations and comment lines taken out, and the offset of each character.</summary>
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
        text.LineStarts()
            .Select(start => text.LineAt(start).Replace(" ", ""))
            .TakeWhile(line => line.StartsWith('#') && line.Contains('='))
            .Contains("#escape=`", StringComparer.OrdinalIgnoreCase)
            ? '`'
            : '\\';

    private string TakeLine()
    {
        var line = text.LineAt(_next);
        (_next, _line) = (text.NextLine(_next), _line + 1);
        return line;
    }

    private Instruction? ReadInstruction()
    {
        var (start, line) = (_next, _line + 1);
        JoinLines();
        var joined = _joined.ToString();
        if (Split(joined, 0, isJson: false) is not [var keyword, .. var rest])
        {
            return null;
        }

        var flags = rest.TakeWhile(word => word.Source.StartsWith("--", StringComparison.Ordinal))
            .ToList();
        var words = rest[flags.Count..];
        var isJson =
            words is [{ Source: ['[', ..] } first, ..]
            && joined.TrimEnd().EndsWith(']')
            && joined.AsSpan(_offsets.IndexOf(first.Start) + 1).TrimStart() is ['"', ..];
        if (isJson)
        {
            words = Split(joined, _offsets.IndexOf(words[0].Start), isJson);
        }

        var name = keyword.Value.ToUpperInvariant();
        var body = name is "RUN" or "COPY" or "ADD" ? ReadHereDocuments(words) : "";
        return new(name, flags, words, start, _next, line) { IsJson = isJson, Body = body };
    }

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
        bool Separates(char letter) =>
            char.IsWhiteSpace(letter) || (isJson && letter is '[' or ',' or ']');

        var words = new List<Word>();
        for (var at = from; at < joined.Length; )
        {
            if (Separates(joined[at]))
            {
                at++;
                continue;
            }

            var start = at;
            var value = new StringBuilder();
            if (IsOperator(joined, at))
            {
                at += joined.AsSpan(at) is ['&', '&', ..] or ['|', '|', ..] ? 2 : 1;
                value.Append(joined, start, at - start);
            }
            else
            {
                for (
                    var quote = '\0';
                    at < joined.Length
                        && (quote != '\0' || !(Separates(joined[at]) || IsOperator(joined, at)));
                    at++
                )
                {
                    if (joined[at] is '"' or '\'' && (quote == '\0' || quote == joined[at]))
                    {
                        quote = quote == '\0' ? joined[at] : '\0';
                    }
                    else
                    {
                        value.Append(
                            joined[
                                joined[at] == _escape && quote != '\'' && at + 1 < joined.Length
                                    ? ++at
                                    : at
                            ]
                        );
                    }
                }
            }

            words.Add(
                new(value.ToString(), joined[start..at], _offsets[start], _offsets[at - 1] + 1)
            );
        }

        return words;
    }

    // The ampersand of 2>&1 is no operator.
    private static bool IsOperator(string joined, int at) =>
        joined[at] is ';' or '|' or '(' or ')'
        || (joined[at] == '&' && !(at > 0 && joined[at - 1] == '>'));
}
