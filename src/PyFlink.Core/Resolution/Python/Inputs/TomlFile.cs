using System.Collections;
using System.Globalization;
using System.Text.Json.Nodes;
using Tomlyn;
using Tomlyn.Model;

namespace PyFlink.Core.Resolution.Python.Inputs;

/// <summary>A TOML file as JSON nodes, whose every value is text, so that one set of helpers reads both formats.</summary>
internal sealed class TomlFile
{
    private readonly string _path;
    private readonly string _text;

    public TomlFile(string path, Location namedAt)
    {
        (_path, _text) = (path, TextFile.Read(path, namedAt));
        try
        {
            Root = Convert(TomlSerializer.Deserialize<TomlTable>(_text), 0);
        }
        catch (Exception exception)
            when (exception
                    is TomlException
                        or ArgumentException
                        or InvalidOperationException
                        or OverflowException
                        or FormatException
            )
        {
            throw TextFile.ConflictMarkerLine(_text) is > 0 and var line
                ? Problems.UnreadableFile.Exception(
                    new Location(path, line),
                    "The file holds merge-conflict markers.",
                    "Finish the merge."
                )
                : Problems.UnreadableFile.Exception(
                    new Location(path, (exception as TomlException)?.Line ?? 0),
                    $"The file is not valid TOML: {exception.Message.Split('\n')[0].Split(" : error : ")[^1].Trim().TrimEnd('.')}.",
                    "Correct it."
                );
        }
    }

    public JsonNode? Root { get; }

    public string Folder => Path.GetDirectoryName(_path)!;

    /// <summary>The line that holds the first of these fragments to occur. The model keeps no positions.</summary>
    public Location Locate(params string[] fragments) =>
        fragments
            .Select(fragment => _text.IndexOf(fragment, StringComparison.Ordinal))
            .FirstOrDefault(at => at >= 0, -1)
            is >= 0
                and var offset
            ? new(_path, _text.AsSpan(0, offset).Count('\n') + 1)
            : new(_path);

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
            _ => System.Convert.ToString(value, CultureInfo.InvariantCulture),
        };
}
