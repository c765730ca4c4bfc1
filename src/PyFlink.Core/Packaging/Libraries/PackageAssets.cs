using System.Text.Json.Nodes;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Projects;

namespace PyFlink.Core.Packaging.Libraries;

/// <summary>
/// Finds libraries in NuGet's project.assets.json. Props in the packages would not do: <c>dotnet
/// restore</c> evaluates the project before they exist.
/// </summary>
internal static class PackageAssets
{
    private const string Start = "flink/flink";
    private const string End = "/library.zip";

    /// <summary>Where a package keeps its archive for one Flink version.</summary>
    public static string PathInPackage(string flink) => Start + flink + End;

    public static List<LibraryAsset> Read(Project project, string assetsFile)
    {
        var root = JsonFile.Read(assetsFile);
        var folders = Members(root, "packageFolders").Select(folder => folder.Key).ToList();
        var assets = new List<LibraryAsset>();
        foreach (var (key, package) in Members(root, "libraries"))
        {
            var name = key.Split('/')[0];
            var reference = project
                .Items("PackageReference")
                .Find(item => item.Include.Equals(name, StringComparison.OrdinalIgnoreCase));
            var location = reference?.Location ?? project.Location;
            if (package.Text("path") is not { } path || !EntryName.IsSafe(path))
            {
                continue;
            }

            var files = package.Member("files").Elements().Select(file => file.Text());
            foreach (var file in files.OfType<string>())
            {
                if (FlinkOf(file) is { } flink)
                {
                    var candidates = folders.Select(folder => Path.Combine(folder, path, file));
                    var found = candidates.FirstOrDefault(Disk.FileExists)
                        ?? throw Problems.MissingFile.Exception(
                            location,
                            $"{name} is not in NuGet's folder.",
                            "Run `dotnet restore`."
                        );
                    assets.Add(new(name, flink, Path.GetFullPath(found), location));
                }
            }
        }

        return assets;
    }

    private static JsonObject Members(JsonNode root, string name) =>
        root.Member(name) as JsonObject ?? [];

    private static Version? FlinkOf(string file) =>
        file.StartsWith(Start, StringComparison.Ordinal)
        && file.EndsWith(End, StringComparison.Ordinal)
        && Version.TryParse(file.AsSpan()[Start.Length..^End.Length], out var flink)
            ? flink
            : null;
}
