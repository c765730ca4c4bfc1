using System.Text.Json;
using System.Text.Json.Nodes;

namespace PyFlink.Core.Packaging.Layout;

internal sealed record RuntimeProperty(string Key, string Value, Location Location);

internal sealed record PropertyGroup(
    string Id,
    OrderedDictionary<string, RuntimeProperty> Properties,
    Location Location
);

/// <summary>An application's runtime properties, each with the line that set it.</summary>
internal sealed class PropertyGroups
{
    public const string FileName = "application_properties.json";
    public const string RunOptions = "kinesis.analytics.flink.run.options";

    private readonly OrderedDictionary<string, PropertyGroup> _groups = [];

    public IReadOnlyList<PropertyGroup> Groups => _groups.Values;

    /// <summary>Reads the runtime's array, or the API's object that wraps it.</summary>
    public static PropertyGroups Read(string path, Location? namedAt = null)
    {
        var text = TextFile.Read(path, namedAt);
        var root = JsonFile.Parse(text, path);
        var cursor = 0;

        // JsonNode keeps no positions, so each name is looked for after the one before.
        Location Locate(string name, bool advance)
        {
            var found = text.IndexOf($"\"{name}\"", cursor, StringComparison.Ordinal);
            cursor = advance ? Math.Max(cursor, found) : cursor;
            return new(path, found < 0 ? 0 : text.AsSpan(0, found).Count('\n') + 1);
        }

        DiagnosticException Malformed(Location location, string cause) =>
            Problems.UnreadableFile.Exception(
                location,
                cause,
                """Write [ { "PropertyGroupId": "id", "PropertyMap": { "key": "value" } } ]."""
            );

        var groups = new PropertyGroups();
        var list =
            (root.Member("PropertyGroups") ?? root) as JsonArray
            ?? throw Malformed(new(path), "The file is not a list of property groups.");
        foreach (var group in list)
        {
            var id = group.Text("PropertyGroupId")
                ?? throw Malformed(new(path), "A group has no PropertyGroupId.");
            var location = Locate(id, advance: true);
            var map =
                group.Member("PropertyMap") as JsonObject
                ?? throw Malformed(location, $"The group '{id}' has no PropertyMap.");
            groups._groups.TryAdd(id, new(id, [], location));
            foreach (var (key, value) in map)
            {
                var line = Locate(key, advance: false);
                var written = TextOf(value)
                    ?? throw Malformed(line, $"The value of '{key}' in '{id}' is not text.");
                groups.Set(id, new(key, written, line));
            }
        }

        return groups;
    }

    public RuntimeProperty? Find(string group, string key) =>
        _groups.GetValueOrDefault(group)?.Properties.GetValueOrDefault(key);

    public void Set(string group, RuntimeProperty property)
    {
        _groups.TryAdd(group, new(group, [], property.Location));
        _groups[group].Properties[property.Key] = property;
    }

    public void Remove(string group, string key) =>
        _groups.GetValueOrDefault(group)?.Properties.Remove(key);

    public JsonArray ToJson()
    {
        var json = new JsonArray();
        foreach (var group in Groups)
        {
            var map = new JsonObject();
            foreach (var property in group.Properties.Values)
            {
                map[property.Key] = property.Value;
            }

            json.Add(
                (JsonNode)new JsonObject { ["PropertyGroupId"] = group.Id, ["PropertyMap"] = map }
            );
        }

        return json;
    }

    private static string? TextOf(JsonNode? value) =>
        value?.GetValueKind() switch
        {
            JsonValueKind.String => value.Text(),
            JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False =>
                value.ToJsonString(),
            _ => null,
        };
}
