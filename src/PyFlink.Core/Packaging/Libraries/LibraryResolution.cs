using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Resolution.Python.Inputs;

namespace PyFlink.Core.Packaging.Libraries;

/// <summary>The step that turns the libraries of a project into items of its own.</summary>
internal static class LibraryResolution
{
    /// <summary>Metadata that repeats an item's type, for MSBuild to sort the results by.</summary>
    public const string TypeMetadata = "ItemType";

    /// <summary>Packages come from NuGet's assets, and projects from their results.</summary>
    public static Task<IReadOnlyList<ProjectItem>> RunAsync(
        BuildContext context,
        CancellationToken cancellation
    ) => new IncrementalStep(context, "libraries").RunForItemsAsync(ResolveAsync, cancellation);

    private static IEnumerable<LibraryAsset> ReadProjects(BuildContext context)
    {
        var project = context.Project;
        foreach (var archive in project.Results<FlinkLibrary>())
        {
            var name = archive.Name;
            var source = project.FullPath(archive.Project ?? archive.Path);
            var reference = project
                .Items("ProjectReference")
                .Find(item => project.FullPath(item.Include) == source);
            var location = reference?.Location ?? project.Location;
            if (Version.TryParse(archive.FlinkVersion, out var flink))
            {
                yield return new(name, flink, archive.Path, location);
            }
            else
            {
                context.Log.Report(
                    Problems.NotALibrary.At(
                        location,
                        $"{name} is an application, so nothing is taken from it.",
                        "Set its OutputType to Library or, only to build it first, "
                            + "give the reference ReferenceOutputAssembly=\"false\"."
                    )
                );
            }
        }
    }

    private static async Task<IReadOnlyList<ProjectItem>> ResolveAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        var (project, _, log) = context;
        var assetsFile = project.FullPath(DotnetProperties.ProjectAssetsFile);
        List<LibraryAsset> assets =
        [
            .. PackageAssets.Read(project, assetsFile),
            .. ReadProjects(context),
        ];
        var engine = project.Target.Engine;
        var folder = project.IntermediatePath("libraries");
        if (new DirectoryInfo(folder).Exists)
        {
            Directory.Delete(folder, recursive: true);
        }

        // By name, so that the class path and the lock do not depend on whether a library is a
        // package or a project.
        var libraries = assets
            .GroupBy(asset => asset.Name, StringComparer.OrdinalIgnoreCase)
            .OrderBy(library => library.Key, StringComparer.OrdinalIgnoreCase)
            .Select(library => LibraryAsset.Choose([.. library], engine))
            .ToList();
        if (libraries.Count == 0)
        {
            return [];
        }

        var brought = new List<ProjectItem>();
        foreach (var library in libraries)
        {
            var ownFolder = Path.Combine(folder, EntryName.Checked(library.Name, library.Path));
            brought.AddRange(LibraryArchive.Unpack(library, ownFolder, cancellation));
        }

        var packages = brought.FindAll(item => item.Kind == ItemKinds.PythonPackage);
        var files = brought.FindAll(item => item.Kind == ItemKinds.PythonFile);
        var ofJars = brought.FindAll(item =>
            item.Kind != ItemKinds.PythonPackage && item.Kind != ItemKinds.PythonFile
        );

        // The steps that resolve these will report what is wrong with them.
        var quiet = context with { Log = new() };
        using var downloader = quiet.OpenDownloader(Problems.PythonDownloads);
        var request = await PythonRequest.ReadAsync(quiet, downloader, cancellation);
        List<ProjectItem> items =
        [
            .. new JarPrecedence(project, log).Apply(ofJars),
            .. PythonPrecedence.Requirements(packages, request, log),
            .. PythonPrecedence.Files(files),
        ];
        return items.ConvertAll(item => item.With(TypeMetadata, item.Kind));
    }
}
