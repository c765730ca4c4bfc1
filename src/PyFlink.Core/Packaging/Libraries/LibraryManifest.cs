using System.Text.Json.Nodes;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;

namespace PyFlink.Core.Packaging.Libraries;

/// <summary>
/// What a library requires, as the items of its project. Packages outlive releases: a change that
/// an older reader would misread, such as another type of item, needs a new <see cref="Format"/>,
/// and every older format must stay readable.
/// </summary>
internal static class LibraryManifest
{
    public const string EntryName = "library.json";
    public const int Format = 1;

    /// <summary>Metadata that names the entry which holds an item's jar or wheel.</summary>
    public const string FileMetadata = "File";

    private const int MaximumItems = 10_000;

    /// <summary>
    /// All that travels, which is nothing that may hold a credential. The metadata is spelt out
    /// because it is part of the format, and must not grow when an item's does.
    /// </summary>
    private static readonly Dictionary<string, string[]> Travelling = new()
    {
        [ItemKinds.FlinkConnector] = ["Version"],
        [ItemKinds.MavenReference] =
        [
            "Version",
            "Classifier",
            "Type",
            "Scope",
            "Exclusions",
            "Bundle",
        ],
        [ItemKinds.MavenVersion] = ["Version", "Classifier", "Type", "Scope", "Exclusions"],
        [ItemKinds.MavenBom] = ["Version"],
        [ItemKinds.Relocation] = ["To", "Includes", "Excludes", "Strings"],
        [ItemKinds.JarFilter] = ["Artifacts", "Includes", "Excludes"],
        [ItemKinds.JarMerge] = ["Entries", "Strategy"],
        [ItemKinds.JarReference] = [FileMetadata],
        [ItemKinds.PythonPackage] = ["Bundle", FileMetadata],
    };

    public static string[] Kinds => [.. Travelling.Keys];

    /// <summary>The metadata that travels, of those that the item sets.</summary>
    public static IEnumerable<Setting> Settings(ProjectItem item) =>
        Travelling[item.Kind].Select(name => item[name]).Where(setting => setting.Text is not null);

    public static byte[] Write(IEnumerable<ProjectItem> items)
    {
        var written = items.Select(WriteItem).ToJsonArray();
        return JsonFile.Format(new JsonObject { ["format"] = Format, ["items"] = written });
    }

    /// <returns>Items that stand where the project references the library.</returns>
    public static List<ProjectItem> Read(string text, LibraryAsset library)
    {
        var root = JsonFile.Parse(text, library.Path);
        var format =
            root.Member("format") is JsonValue value && value.TryGetValue<int>(out var number)
                ? number
                : 0;
        if (format > Format)
        {
            throw Problems.NewerLibraryFormat.Exception(
                library.Location,
                $"{library.Name} is in library format {format}, and this SDK reads up to {Format}.",
                $"Use a newer {Product.Name}, or an older version of the library."
            );
        }

        if (format < 1 || root.Member("items") is not JsonArray items)
        {
            throw library.Damaged($"its {EntryName} has no format or no items");
        }

        if (items.Count > MaximumItems)
        {
            throw Problems.LimitExceeded.Exception(
                library.Location,
                FormattableString.Invariant(
                    $"{library.Name} has more than {MaximumItems:N0} items."
                ),
                "Check that it is the right package."
            );
        }

        return [.. items.Select(item => ReadItem(item, library))];
    }

    private static JsonNode? WriteItem(ProjectItem item)
    {
        var metadata = new JsonObject();
        foreach (var setting in Settings(item))
        {
            metadata[setting.Name] = setting.Text;
        }

        return new JsonObject
        {
            ["type"] = item.Kind,
            ["include"] = item.Include,
            ["metadata"] = metadata,
        };
    }

    private static ProjectItem ReadItem(JsonNode? node, LibraryAsset library)
    {
        var kind = node.Text("type") ?? "";
        var include = Setting.Clean(node.Text("include"));
        if (include is null || !Travelling.TryGetValue(kind, out var names))
        {
            throw library.Damaged("an item has no include, or a type that a library cannot have");
        }

        var item = ProjectItem.Create(kind, include, library.Location);
        foreach (var name in names)
        {
            if (node.Member("metadata").Member(name) is { } metadata)
            {
                var text = metadata.Text()
                    ?? throw library.Damaged($"the {name} of '{include}' is not a text");
                item = item.With(name, text);
            }
        }

        return item;
    }
}
