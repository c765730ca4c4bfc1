using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Resolution.Python.Inputs;

namespace PyFlink.Core.Packaging.Libraries;

/// <summary>The step that turns the libraries which a project references, directly or not, into items of the project.</summary>
internal static class LibraryResolution
{
    /// <summary>Metadata that repeats an item's type, for MSBuild to sort the results by.</summary>
    public const string TypeMetadata = "ItemType";

    /// <summary>Finds packages through <c>ProjectAssetsFile</c>, and referenced projects through <c>FlinkLibrary</c> items.</summary>
    public static Task<IReadOnlyList<ProjectItem>> RunAsync(BuildContext context, CancellationToken cancellation)
    {
        var project = context.Project;
        var assetsFile = project.FullPath(project["ProjectAssetsFile"].Text ?? "obj/project.assets.json");
        var archives = project.Items(LibraryBuild.ItemKind);
        var own = LibraryManifest.Kinds.Append("PythonRequirements").ToArray();
        return new IncrementalStep(context, "libraries")
            .DependsOnProperties(Target.Properties)
            .DependsOnItems(own)
            .DependsOnValues(archives.Select(archive => archive["Name"].Text))
            .DependsOnFiles([project.File, assetsFile, .. archives.Select(archive => archive.Include)])
            .RunAsync(() => ResolveAsync(context, [.. PackageAssets.Read(project, assetsFile), .. ReadProjects(context)], cancellation));
    }

    private static IEnumerable<LibraryAsset> ReadProjects(BuildContext context)
    {
        var project = context.Project;
        foreach (var archive in project.Items(LibraryBuild.ItemKind))
        {
            var (name, source) = (archive["Name"].Text ?? "", project.FullPath(archive["Project"].Text ?? archive.Include));
            var reference = project.Items("ProjectReference").Find(item => project.FullPath(item.Include) == source);
            var location = reference?.Location ?? project.Location;
            if (Version.TryParse(archive["FlinkVersion"].Text, out var flink))
            {
                yield return new(name, flink, archive.Include, location);
            }
            else
            {
                context.Log.Report(Problems.NotALibrary.At(location, $"{name} is an application, so nothing is taken from it.",
                    "Set its OutputType to Library or, only to build it first, give the reference ReferenceOutputAssembly=\"false\"."));
            }
        }
    }

    private static async Task<StepResult> ResolveAsync(BuildContext context, List<LibraryAsset> assets, CancellationToken cancellation)
    {
        var runtime = Target.Read(context.Project).Runtime;
        var folder = context.Project.IntermediatePath("libraries");
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }

        // By name, so that the class path and the lock do not depend on whether a library is a package or a project.
        var libraries = assets.GroupBy(asset => asset.Name, StringComparer.OrdinalIgnoreCase)
            .OrderBy(library => library.Key, StringComparer.OrdinalIgnoreCase)
            .Select(library => LibraryAsset.Choose([.. library], runtime)).ToList();
        if (libraries.Count == 0)
        {
            return new([], []);
        }

        var unpacked = libraries.ConvertAll(library =>
            LibraryArchive.Unpack(library, Path.Combine(folder, EntryName.Checked(library.Name, library.Path)), cancellation));
        var brought = unpacked.SelectMany(library => library.Items).ToList();

        // The steps that resolve these will report what is wrong with them.
        var quiet = context with { Log = new() };
        using var downloader = Downloader.For(quiet, Problems.PythonDownloads);
        var request = await PythonRequest.ReadAsync(quiet, downloader, cancellation);
        List<ProjectItem> items =
        [
            .. new JarPrecedence(context.Project, context.Log)
                .Apply(brought.FindAll(item => item.Kind is not ("PythonPackage" or "PythonFile"))),
            .. PythonPrecedence.Requirements(brought.FindAll(item => item.Kind == "PythonPackage"), request, context.Log),
            .. PythonPrecedence.Files(brought.FindAll(item => item.Kind == "PythonFile")),
        ];
        return new(items.ConvertAll(item => item.With(TypeMetadata, item.Kind)),
            [.. libraries.Select(library => library.Path), .. unpacked.SelectMany(library => library.Files), .. request.Files]);
    }
}
