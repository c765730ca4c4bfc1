using System.Collections;
using System.Globalization;
using System.Text.Json.Nodes;
using Tomlyn;
using Tomlyn.Model;

namespace PyFlink.Core.Resolution.Python.Inputs;

/// <summary>A TOML file as JSON nodes whose every value is text, to share JSON's helpers.</summary>
internal sealed class TomlFile
{
    private readonly string _text;

    public TomlFile(string path, Location namedAt)
    {
        FullPath = path;
        _text = TextFile.Read(path, namedAt);
        try
        {
            Root = Convert(TomlSerializer.Deserialize<TomlTable>(_text), 0);
        }
        catch (Exception exception) when (IsParseFailure(exception))
        {
            TextFile.RefuseConflictMarkers(_text, path);
            var reason = exception.Message.Split('\n')[0].Split(" : error : ")[^1];
            throw Problems.UnreadableFile.Exception(
                new Location(path, (exception as TomlException)?.Line ?? 0),
                $"The file is not valid TOML: {reason.Trim().TrimEnd('.')}.",
                "Correct it."
            );
        }
    }

    public JsonNode? Root { get; }

    public string FullPath { get; }

    public string Folder => Path.GetDirectoryName(FullPath)!;

    public static IEnumerable<string> Texts(JsonNode? list) =>
        list.Elements().Select(element => element.Text()).OfType<string>();

    /// <summary>The line of the first fragment that occurs. The model keeps no positions.</summary>
    public Location Locate(params string[] fragments)
    {
        var offsets = fragments.Select(each => _text.IndexOf(each, StringComparison.Ordinal));
        var offset = offsets.FirstOrDefault(at => at >= 0, -1);
        return offset < 0 ? new(FullPath) : new(FullPath, _text.AsSpan(0, offset).Count('\n') + 1);
    }

    /// <summary>The first line after a table's header that sets a key.</summary>
    public Location LocateKey(string table, string key)
    {
        bool SetsKey(string line) =>
            line.Split('=')[0].Trim(' ', '\t', '"', '\'') == key
            || line.StartsWith($"[{table}.{key}]", StringComparison.Ordinal);

        var lines = TextFile.Lines(_text);
        var header = Array.FindIndex(lines, line => line.Contains($"[{table}]"));
        return new(FullPath, Array.FindIndex(lines, header + 1, SetsKey) + 1);
    }

    private static bool IsParseFailure(Exception exception) =>
        exception
            is TomlException
                or ArgumentException
                or InvalidOperationException
                or OverflowException
                or FormatException;

    private static JsonNode? Convert(object? value, int depth) =>
        value switch
        {
            _ when depth > JsonFile.MaximumDepth => throw new FormatException(
                "It is nested too deeply."
            ),
            TomlTable table => new JsonObject(
                table.Select(pair => KeyValuePair.Create(pair.Key, Convert(pair.Value, depth + 1)))
            ),
            IEnumerable list and not string => list.Cast<object>()
                .Select(element => Convert(element, depth + 1))
                .ToJsonArray(),

            // A version without its quotes: 1.10 would become 1.1.
            double => null,
            _ => System.Convert.ToString(value, CultureInfo.InvariantCulture),
        };
}
