using System.Text.Json.Nodes;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Packaging.Libraries;

namespace PyFlink.Core.Tests.Packaging.Libraries;

/// <summary>
/// Builds libraries, and gives them to an application as NuGet and MSBuild would.
/// </summary>
internal static class TestLibrary
{
    public static async Task<ProjectItem> BuildAsync(this TestProject library) =>
        Assert
            .Single(await LibraryBuild.RunAsync(library.Context(), CurrentTest.Cancellation))
            .ToItem();

    /// <summary>Adds a package that is built from these items and files.</summary>
    public static async Task ReferenceAsync(
        this TestProject application,
        string name,
        string items,
        params (string Name, string Text)[] files
    )
    {
        using var library = new TestProject().AddXml(items);
        foreach (var (file, text) in files)
        {
            library.Add("PythonFile", file).Write(file, text);
        }

        application.Reference(name, File.ReadAllBytes((await library.BuildAsync()).Include));
    }

    public static void Reference(
        this TestProject application,
        string name,
        byte[] archive,
        string flink = "1.20"
    )
    {
        var (folder, file) = (
            $"{name.ToLowerInvariant()}/1.0.0",
            $"flink/flink{flink}/library.zip"
        );
        application.Root.Write($"nuget/{folder}/{file}", archive);
        var path = application.Root["app/obj/project.assets.json"];
        var assets = File.Exists(path)
            ? JsonFile.Read(path)
            : new JsonObject
            {
                ["packageFolders"] = new JsonObject
                {
                    [application.Root["elsewhere"]] = new JsonObject(),
                    [application.Root["nuget"]] = new JsonObject(),
                },
                ["libraries"] = new JsonObject(),
            };
        var package = assets["libraries"]![$"{name}/1.0.0"] ??= new JsonObject
        {
            ["path"] = folder,
            ["files"] = new JsonArray("lib/netstandard2.0/_._"),
        };
        package["files"]!.AsArray().Add((JsonNode)file);
        JsonFile.Write(path, assets);
    }

    public static Task<IReadOnlyList<ProjectItem>> ResolveAsync(this TestProject application) =>
        LibraryResolution.RunAsync(application.Context(), CurrentTest.Cancellation);

    /// <summary>Each item that the libraries bring, but for their files, as one line.</summary>
    public static async Task<string[]> BroughtAsync(this TestProject application) =>
        [
            .. (await application.ResolveAsync())
                .Where(item => item.Kind != "PythonFile")
                .Select(item =>
                    string.Join(
                        ' ',
                        [
                            item.Kind,
                            item.Include,
                            .. LibraryManifest
                                .Settings(item)
                                .Select(setting => $"{setting.Name}={setting.Text}"),
                        ]
                    )
                ),
        ];
}
