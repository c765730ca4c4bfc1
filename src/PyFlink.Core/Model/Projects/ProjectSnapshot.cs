using System.Text.Json.Nodes;
using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Model.Projects;

/// <summary>
/// An evaluated project as a file: how MSBuild hands one to <c>dotnet flink</c>, which cannot
/// evaluate it.
/// </summary>
internal static class ProjectSnapshot
{
    /// <param name="kinds">The items to keep.</param>
    public static void Write(string path, Project project, params string[] kinds)
    {
        using var file = new AtomicFile(path);
        if (!OperatingSystem.IsWindows())
        {
            // An index's URL may hold a password.
            File.SetUnixFileMode(
                file.Stream.SafeFileHandle,
                UnixFileMode.UserRead | UnixFileMode.UserWrite
            );
        }

        file.Stream.Write(
            JsonFile.Format(
                new JsonObject
                {
                    ["project"] = project.File,
                    ["properties"] = PropertiesToJson(project, project.Properties.Keys),
                    ["items"] = project.Items(kinds).Select(ItemToJson).ToJsonArray(),
                }
            )
        );
        file.Commit();
    }

    public static Project Read(string path, Func<Project, Target> readTarget)
    {
        var json = JsonFile.Read(path);
        var source = new ProjectSource(
            json.Text("project") is { } file
            && Path.IsPathFullyQualified(file)
            && !file.Contains('\0')
                ? file
                : throw Problems.UnreadableFile.Exception(
                    new Location(path),
                    "The file does not describe a project.",
                    "Name a project or a zip."
                )
        );
        var items = json.Member("items")
            .Elements()
            .Select(item =>
            {
                var (kind, include) = (item.Text("kind") ?? "", item.Text("include") ?? "");
                var metadata = PropertiesFromJson(item.Member("metadata"))
                    .ToDictionary(StringComparer.OrdinalIgnoreCase);
                return new ProjectItem(kind, include, metadata, source.LocateItem(kind, include));
            });
        return new Project(
            source,
            new Dictionary<string, string>(),
            [.. items],
            readTarget
        ).WithProperties(PropertiesFromJson(json.Member("properties")));
    }

    /// <summary>Those of the named properties that have a value.</summary>
    public static JsonObject PropertiesToJson(Project project, IEnumerable<string> names) =>
        new(
            from name in names
            let text = Setting.Clean(project.Properties.GetValueOrDefault(name))
            where text is not null
            select KeyValuePair.Create(name, (JsonNode?)text)
        );

    public static IEnumerable<KeyValuePair<string, string>> PropertiesFromJson(JsonNode? json) =>
        (json as JsonObject ?? []).Select(pair =>
            KeyValuePair.Create(pair.Key, pair.Value?.ToString() ?? "")
        );

    private static JsonObject ItemToJson(ProjectItem item) =>
        new()
        {
            ["kind"] = item.Kind,
            ["include"] = item.Include,
            ["metadata"] = new JsonObject(
                item.Metadata.Select(pair => KeyValuePair.Create(pair.Key, (JsonNode?)pair.Value))
            ),
        };
}
