using System.Text.Json.Nodes;

namespace PyFlink.Core.Formats.Sources;

/// <summary>Where a line of generated code came from.</summary>
/// <param name="Description">Such as "paragraph 3 (Orders), line 2". It may be empty.</param>
internal sealed record SourceOrigin(Location Location, string Description)
{
    /// <summary>The diagnostic, moved to this place.</summary>
    public Diagnostic Place(Diagnostic diagnostic)
    {
        var lead = Description.Length == 0 ? "" : $"In {Description}: ";
        return diagnostic with { Location = Location, Cause = lead + diagnostic.Cause };
    }
}

/// <summary>Leads from the lines of a generated file back to what the user wrote.</summary>
/// <param name="Source">The user's file.</param>
/// <param name="Lines">Each generated line's origin, or null when it was made up.</param>
internal sealed record SourceMap(string Source, IReadOnlyList<SourceOrigin?> Lines)
{
    public static SourceMap Read(string path)
    {
        var json = JsonFile.Read(path);
        var source = json.Text("source") ?? path;
        var lines = json.Member("lines") as JsonArray ?? [];
        return new(source, [.. lines.Select(line => ReadOrigin(line, source))]);
    }

    /// <summary>A line's origin, or else the user's file as a whole. Lines count from 1.</summary>
    public SourceOrigin Find(int line) =>
        Lines.ElementAtOrDefault(line - 1) ?? new(new(Source), "");

    /// <summary>A diagnostic about the generated file, as one about the user's.</summary>
    public Diagnostic Translate(Diagnostic diagnostic) =>
        Find(diagnostic.Location?.Line ?? 0).Place(diagnostic);

    public void Write(string path)
    {
        var lines = Lines.Select(origin => origin is null ? null : ToJson(origin)).ToJsonArray();
        JsonFile.Write(path, new JsonObject { ["source"] = Source, ["lines"] = lines });
    }

    private static JsonObject ToJson(SourceOrigin origin) =>
        new()
        {
            ["line"] = origin.Location.Line,
            ["column"] = origin.Location.Column,
            ["description"] = origin.Description,
        };

    private static SourceOrigin? ReadOrigin(JsonNode? line, string source) =>
        line.Text("description") is { } description
            ? new(new Location(source, Number(line, "line"), Number(line, "column")), description)
            : null;

    private static int Number(JsonNode? node, string member) =>
        node.Member(member) is JsonValue value && value.TryGetValue(out int number) ? number : 0;
}
