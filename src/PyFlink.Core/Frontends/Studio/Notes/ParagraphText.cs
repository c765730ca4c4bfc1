using System.Text;

namespace PyFlink.Core.Frontends.Studio.Notes;

internal enum Language
{
    Markdown,
    Sql,
    Python,
    Scala,

    /// <summary>Whatever an application cannot run.</summary>
    Other,
}

/// <summary>A paragraph as Zeppelin cuts it: <c>%interpreter(key=value)</c>, then a body.</summary>
/// <param name="Interpreter">With its group, in lower case, as in <c>flink.ssql</c>.</param>
/// <param name="Body">Trimmed, with LF line ends.</param>
internal sealed record ParagraphText(
    string Interpreter,
    IReadOnlyDictionary<string, string> Properties,
    string Body
)
{
    public const string BatchSql = "flink.bsql";

    public int DirectiveLine { get; private init; }

    public int BodyLine { get; private init; }

    /// <summary>What is wrong with the local properties, or null.</summary>
    public string? Fault { get; private init; }

    public Language Language =>
        Interpreter switch
        {
            "md" or "md.md" => Language.Markdown,
            "flink.ssql" => Language.Sql,
            "flink.pyflink" or "flink.ipyflink" => Language.Python,
            "flink" or "flink.flink" => Language.Scala,
            _ => Language.Other,
        };

    /// <param name="defaultGroup">The note's default interpreter group.</param>
    public static ParagraphText Parse(string text, string defaultGroup)
    {
        text = text.Replace("\r\n", "\n").Replace('\r', '\n').TrimStart('\uFEFF');
        var start = text.Length - text.AsSpan().TrimStart().Length;
        var nameEnd = EndOfName(text, start);
        var properties = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        var (end, fault) =
            nameEnd > start && text.AsSpan(nameEnd) is ['(', ..]
                ? ReadProperties(text, nameEnd + 1, properties)
                : (nameEnd, null);
        var body = text[end..].TrimStart();
        var name = text[start..nameEnd].TrimStart('%').ToLowerInvariant();
        return new(Qualify(name, defaultGroup.ToLowerInvariant()), properties, body.TrimEnd())
        {
            DirectiveLine = text.AsSpan(0, start).Count('\n') + 1,
            BodyLine = text.AsSpan(0, text.Length - body.Length).Count('\n') + 1,
            Fault = fault,
        };
    }

    /// <summary>A name of one part is first tried inside the default group.</summary>
    private static string Qualify(string name, string defaultGroup) =>
        name switch
        {
            "" => defaultGroup,
            "ssql" or "bsql" or "pyflink" or "ipyflink" or "conf" when defaultGroup == "flink" =>
                "flink." + name,
            _ => name,
        };

    private static int EndOfName(string text, int start)
    {
        var end = start;
        var mark = '%';
        while (IsNamePart(end + 1) && text[end] == mark)
        {
            end++;
            while (IsNamePart(end))
            {
                end++;
            }

            mark = '.';
        }

        return end;

        // Only the first part may hold a hyphen.
        bool IsNamePart(int at) =>
            at < text.Length
            && (
                char.IsAsciiLetterOrDigit(text[at])
                || text[at] == '_'
                || (text[at], mark) is ('-', '%')
            );
    }

    private static (int End, string? Fault) ReadProperties(
        string text,
        int start,
        Dictionary<string, string> properties
    )
    {
        var piece = new StringBuilder();
        string? key = null;
        var quoted = false;
        for (var at = start; at < text.Length; at++)
        {
            switch (text[at])
            {
                case '\\' when at + 1 == text.Length:
                    return (text.Length, "The directive ends in a backslash.");
                case '\\':
                    piece.Append(
                        text[++at] switch
                        {
                            'n' => '\n',
                            't' => '\t',
                            var other => other,
                        }
                    );
                    break;
                case '"':
                    quoted = !quoted;
                    break;
                case '=' when !quoted && key is not null:
                    return (text.Length, $"The local property '{key}' has a second '='.");
                case '=' when !quoted:
                    key = TakePiece();
                    break;
                case ',' when !quoted && string.IsNullOrEmpty(key):
                    var fault = "A local property before a comma is not of the form key=value.";
                    return (text.Length, fault);
                case ',' or ')' when !quoted:
                    var value = TakePiece();
                    if ((key ?? value) is { Length: > 0 } name)
                    {
                        properties[name] = value;
                    }

                    if (text[at] == ')')
                    {
                        return (at + 1, null);
                    }

                    key = null;
                    break;
                default:
                    piece.Append(text[at]);
                    break;
            }
        }

        return (text.Length, "The directive's '(' is never closed.");

        string TakePiece()
        {
            var taken = piece.ToString().Trim();
            piece.Clear();
            return taken;
        }
    }
}
