using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Resolution.Python.Inputs;

namespace PyFlink.Core.Packaging.Libraries;

/// <summary>The step that turns the libraries which a project references, directly or not, into items of the project.</summary>
internal static class LibraryResolution
{
    /// <summary>Metadata that repeats an item's type, for MSBuild to sort the results by.</summary>
    public const string TypeMetadata = "ItemType";

    /// <summary>Finds packages through <c>ProjectAssetsFile</c>, and referenced projects through <c>FlinkLibrary</c> items.</summary>
    public static Task<IReadOnlyList<ProjectItem>> RunAsync(
        BuildContext context,
        CancellationToken cancellation
    ) => new IncrementalStep(context, "libraries").RunForItemsAsync(ResolveAsync, cancellation);

    private static IEnumerable<LibraryAsset> ReadProjects(BuildContext context)
    {
        var project = context.Project;
        foreach (var archive in project.Results<FlinkLibrary>())
        {
            var (name, source) = (archive.Name, project.FullPath(archive.Project ?? archive.Path));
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
                        "Set its OutputType to Library or, only to build it first, give the reference ReferenceOutputAssembly=\"false\"."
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
        var assetsFile = context.Project.FullPath(DotnetProperties.ProjectAssetsFile);
        List<LibraryAsset> assets =
        [
            .. PackageAssets.Read(context.Project, assetsFile),
            .. ReadProjects(context),
        ];
        var engine = context.Project.Target.Engine;
        var folder = context.Project.IntermediatePath("libraries");
        if (new DirectoryInfo(folder).Exists)
        {
            Directory.Delete(folder, recursive: true);
        }

        // By name, so that the class path and the lock do not depend on whether a library is a package or a project.
        var libraries = assets
            .GroupBy(asset => asset.Name, StringComparer.OrdinalIgnoreCase)
            .OrderBy(library => library.Key, StringComparer.OrdinalIgnoreCase)
            .Select(library => LibraryAsset.Choose([.. library], engine))
            .ToList();
        if (libraries.Count == 0)
        {
            return [];
        }

        var unpacked = libraries.ConvertAll(library =>
            LibraryArchive.Unpack(
                library,
                Path.Combine(folder, EntryName.Checked(library.Name, library.Path)),
                cancellation
            )
        );
        var brought = unpacked.SelectMany(items => items).ToList();

        // The steps that resolve these will report what is wrong with them.
        var quiet = context with { Log = new() };
        using var downloader = quiet.OpenDownloader(Problems.PythonDownloads);
        var request = await PythonRequest.ReadAsync(quiet, downloader, cancellation);
        List<ProjectItem> items =
        [
            .. new JarPrecedence(context.Project, context.Log).Apply(
                brought.FindAll(item => item.Kind is not ("PythonPackage" or "PythonFile"))
            ),
            .. PythonPrecedence.Requirements(
                brought.FindAll(item => item.Kind == ItemKinds.PythonPackage),
                request,
                context.Log
            ),
            .. PythonPrecedence.Files(brought.FindAll(item => item.Kind == ItemKinds.PythonFile)),
        ];
        return items.ConvertAll(item => item.With(TypeMetadata, item.Kind));
    }
}
