using System.Text.Json.Nodes;

namespace PyFlink.Core.Formats.Sources;

/// <summary>Where a line of generated code came from.</summary>
/// <param name="Description">What the location cannot say, as in "paragraph 3 (Orders), line 2". It may be empty.</param>
internal sealed record SourceOrigin(Location Location, string Description)
{
    /// <summary>The diagnostic, moved to this place.</summary>
    public Diagnostic Place(Diagnostic diagnostic) =>
        diagnostic with
        {
            Location = Location,
            Cause =
                Description.Length == 0
                    ? diagnostic.Cause
                    : $"In {Description}: {diagnostic.Cause}",
        };
}

/// <summary>Leads from the lines of a generated file back to what the user wrote.</summary>
/// <param name="Source">The user's file.</param>
/// <param name="Lines">The origin of each generated line, in order; null for a line that the generator made up.</param>
internal sealed record SourceMap(string Source, IReadOnlyList<SourceOrigin?> Lines)
{
    public static SourceMap Read(string path)
    {
        var json = JsonFile.Read(path);
        var source = json.Text("source") ?? path;
        var lines = json.Member("lines") as JsonArray ?? [];
        return new(
            source,
            [
                .. lines.Select(line =>
                    line.Text("description") is { } description
                        ? new SourceOrigin(
                            new(source, Number(line, "line"), Number(line, "column")),
                            description
                        )
                        : null
                ),
            ]
        );
    }

    /// <summary>The origin of a line, counted from 1. A line without one gets the user's file as a whole.</summary>
    public SourceOrigin Find(int line) =>
        (line >= 1 && line <= Lines.Count ? Lines[line - 1] : null) ?? new(new(Source), "");

    /// <summary>A diagnostic about a line of the generated file, as one about the user's.</summary>
    public Diagnostic Translate(Diagnostic diagnostic) =>
        Find(diagnostic.Location?.Line ?? 0).Place(diagnostic);

    public void Write(string path) =>
        JsonFile.Write(
            path,
            new JsonObject
            {
                ["source"] = Source,
                ["lines"] = Lines
                    .Select(origin =>
                        origin is null
                            ? null
                            : new JsonObject
                            {
                                ["line"] = origin.Location.Line,
                                ["column"] = origin.Location.Column,
                                ["description"] = origin.Description,
                            }
                    )
                    .ToJsonArray(),
            }
        );

    private static int Number(JsonNode? node, string member) =>
        node.Member(member) is JsonValue value && value.TryGetValue(out int number) ? number : 0;
}
