using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace PyFlink.Core.Frontends.Studio.Notes;

/// <summary>Reads what matters of a note's JSON, so saved results may hold anything.</summary>
internal sealed class NoteReader(string path, byte[] json)
{
    public const int MaximumParagraphs = 10_000;
    public const int MaximumParagraphLength = 1 << 20;

    private static readonly JsonDocumentOptions Options = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = JsonFile.MaximumDepth,
    };

    private int _offset;
    private int _line = 1;

    public static Note Parse(string text, string path)
    {
        var json = Encoding.UTF8.GetBytes(text);
        try
        {
            using var document = JsonDocument.Parse(json, Options);
            return new NoteReader(path, json).Read(document.RootElement);
        }
        catch (JsonException)
        {
            // This finds the line and names the cause.
            JsonFile.Parse(text, path);
            throw;
        }
        catch (InvalidOperationException exception)
        {
            throw Problems.UnreadableFile.Exception(
                new(path),
                $"The note's text is damaged: {exception.Message}",
                "Export the note again."
            );
        }
    }

    private static JsonElement Member(JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out var member)
            ? member
            : default;

    private static string Text(JsonElement element) =>
        element.ValueKind == JsonValueKind.String ? element.GetString()! : "";

    private static List<string> Names(JsonElement element) =>
        element.ValueKind == JsonValueKind.Object
            ? [.. element.EnumerateObject().Select(member => member.Name)]
            : [];

    private static string OnOneLine(string title)
    {
        var printable = string.Concat(title.Select(each => char.IsControl(each) ? ' ' : each));
        var words = printable.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries);
        return string.Join(' ', words);
    }

    private static bool IsKindOrAbsent(JsonElement element, JsonValueKind kind) =>
        element.ValueKind == kind
        || element.ValueKind is JsonValueKind.Null or JsonValueKind.Undefined;

    private Note Read(JsonElement root)
    {
        // Zeppelin's REST API wraps a note in an envelope.
        var note = Member(root, "body") is { ValueKind: JsonValueKind.Object } body ? body : root;
        if (Member(note, "paragraphs") is not { ValueKind: JsonValueKind.Array } paragraphs)
        {
            throw Problems.NotANote.Exception(
                new(path),
                Member(root, "cells").ValueKind == JsonValueKind.Array
                    ? "The file is a Jupyter notebook."
                    : "The file has no list of paragraphs.",
                "Export the note from Zeppelin as a .zpln file."
            );
        }

        if (paragraphs.GetArrayLength() > MaximumParagraphs)
        {
            throw Problems.LimitExceeded.Exception(
                new(path),
                $"The note has more than {MaximumParagraphs} paragraphs.",
                "Split it."
            );
        }

        var named = Text(Member(note, "defaultInterpreterGroup"));
        var group = named is "" ? "flink" : named;
        var read = paragraphs.EnumerateArray().Select((each, i) => Read(each, i + 1, group));
        return new(path, [.. read], Names(Member(note, "noteForms")));
    }

    private Paragraph Read(JsonElement element, int number, string group)
    {
        var text = Member(element, "text");
        var location = Locate(text.ValueKind == JsonValueKind.Undefined ? element : text);
        if (
            !IsKindOrAbsent(element, JsonValueKind.Object)
            || !IsKindOrAbsent(text, JsonValueKind.String)
        )
        {
            throw Problems.NotANote.Exception(
                location,
                $"Paragraph {number} is not an object whose text is a string.",
                "Export the note again."
            );
        }

        var enabled = Member(Member(element, "config"), "enabled");
        var title = OnOneLine(Text(Member(element, "title")));
        var paragraph = new Paragraph(
            number,
            title,
            location,
            ParagraphText.Parse(Text(text), group)
        )
        {
            Enabled =
                enabled.ValueKind != JsonValueKind.False
                && !Text(enabled).Equals("false", StringComparison.OrdinalIgnoreCase),
            SavedForms = Names(Member(Member(element, "settings"), "forms")),
        };
        return paragraph.IsSkipped || paragraph.Body.Length <= MaximumParagraphLength
            ? paragraph
            : throw Problems.LimitExceeded.Exception(
                location,
                $"The code of {paragraph.Name} is longer than {MaximumParagraphLength} characters.",
                "Move data out of the note, into a file."
            );
    }

    /// <summary>The document does not copy its bytes, so an element's give its place.</summary>
    private Location Locate(JsonElement element)
    {
        json.AsSpan().Overlaps(JsonMarshal.GetRawUtf8Value(element), out var offset);
        _line += json.AsSpan(_offset..offset).Count((byte)'\n');
        _offset = offset;
        return new(path, _line);
    }
}
