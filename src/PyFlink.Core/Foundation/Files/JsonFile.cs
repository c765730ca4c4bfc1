using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace PyFlink.Core.Foundation.Files;

/// <summary>
/// JSON as people save it, and as we write it. Core uses <see cref="JsonNode"/> and no serializer,
/// whose set-up would cost every build tens of milliseconds.
/// </summary>
internal static class JsonFile
{
    public const int MaximumDepth = 128;

    public static JsonNode Read(string path, Location? namedAt = null) =>
        Parse(TextFile.Read(path, namedAt), path);

    /// <summary>Comments and trailing commas are tolerated.</summary>
    public static JsonNode Parse(string text, string path)
    {
        var options = new JsonDocumentOptions
        {
            AllowTrailingCommas = true,
            AllowDuplicateProperties = false,
            CommentHandling = JsonCommentHandling.Skip,
            MaxDepth = MaximumDepth,
        };
        try
        {
            var root = JsonNode.Parse(text, documentOptions: options)
                ?? throw new JsonException("It holds only null.");

            // Strings are decoded on first use, which is too late to report half a surrogate pair.
            if (text.Contains(@"\ud", StringComparison.OrdinalIgnoreCase))
            {
                _ = root.ToJsonString();
            }

            return root;
        }
        catch (Exception exception)
            when (exception is JsonException or ArgumentException or InvalidOperationException)
        {
            throw Unreadable(text, path, exception);
        }
    }

    /// <summary>Indented, with LF line ends on every system, and no needless escapes.</summary>
    public static byte[] Format(JsonNode node)
    {
        var options = new JsonWriterOptions
        {
            Indented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        using var bytes = new MemoryStream();
        using (var writer = new Utf8JsonWriter(bytes, options))
        {
            node.WriteTo(writer);
        }

        bytes.WriteByte((byte)'\n');
        return bytes.ToArray();
    }

    /// <returns>Whether the file changed.</returns>
    public static bool Write(string path, JsonNode node) => AtomicFile.Write(path, Format(node));

    /// <summary>A member, or null when there is none or the node is no object.</summary>
    public static JsonNode? Member(this JsonNode? node, string name) => (node as JsonObject)?[name];

    /// <summary>A string's value, or null for any other node.</summary>
    public static string? Text(this JsonNode? node) =>
        node?.GetValueKind() == JsonValueKind.String ? (string)node! : null;

    public static string? Text(this JsonNode? node, string member) => node.Member(member).Text();

    /// <summary>An array's elements, or none for any other node.</summary>
    public static IEnumerable<JsonNode> Elements(this JsonNode? node) =>
        (node as JsonArray)?.OfType<JsonNode>() ?? [];

    public static JsonArray ToJsonArray(this IEnumerable<JsonNode?> nodes) => new([.. nodes]);

    public static JsonArray ToJsonArray(this IEnumerable<string> texts) =>
        texts.Select(text => (JsonNode?)text).ToJsonArray();

    private static DiagnosticException Unreadable(string text, string path, Exception exception)
    {
        TextFile.RefuseConflictMarkers(text, path);

        var line = exception is JsonException { LineNumber: { } index } ? (int)index + 1 : 0;
        return Problems.UnreadableFile.Exception(
            new Location(path, line),
            $"The file is not valid JSON: {exception.Message.Split(" LineNumber:")[0]}",
            "Correct it."
        );
    }
}
