using System.IO.Compression;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Packaging.Java;
using PyFlink.Core.Packaging.Layout;
using PyFlink.Core.Packaging.Shading;
using PyFlink.Core.Resolution.Connectors;
using PyFlink.Core.Resolution.Maven;
using PyFlink.Core.Resolution.Python.Inputs;

namespace PyFlink.Core.Packaging.Libraries;

/// <summary>
/// The build of a library, for one Flink version: its files, and its requirements as it states
/// them. Resolving them is left to the application, which alone knows the repositories, the target
/// and the other libraries.
/// </summary>
internal static class LibraryBuild
{
    /// <returns>The library, or none when a <c>JavaSource</c> does not compile.</returns>
    public static async Task<IReadOnlyList<FlinkLibrary>> RunAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        if (!await JavaCompilation.RunAsync(context, cancellation))
        {
            return [];
        }

        // What connectors and other libraries brought will reach the application from them.
        var own = context with { Project = context.Project.Without(item => item.IsImplicit) };
        var step = new IncrementalStep(FoundFiles.Sift(own), "library");
        return await step.RunAsync(BuildAsync, cancellation);
    }

    private static async Task<IReadOnlyList<FlinkLibrary>> BuildAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        var project = context.Project;
        var flink = project.Target.Engine.Version;
        BuildOutputs.Discard(project);
        await WriteAsync(context, cancellation);
        var name = project[DotnetProperties.PackageId].Text ?? project.Name;
        var path = PackageAssets.PathInPackage(flink);
        return [new(project.TargetPath, name, flink, project.Location) { PackagePath = path }];
    }

    private static async Task WriteAsync(BuildContext context, CancellationToken cancellation)
    {
        var project = context.Project;
        var modules = LibraryModules.Read(project, context.Log).Files;
        var jars = project.Items(ItemKinds.JarReference).ToList();
        if (project.Items(ItemKinds.JavaSource) is [var source, ..])
        {
            jars.Insert(0, source with { Include = JavaCompilation.JarPath(project) });
        }

        Validate(project, context.Log);
        using var downloader = context.OpenDownloader(Problems.PythonDownloads);
        var request = await PythonRequest.ReadAsync(
            context,
            downloader,
            cancellation,
            forAnyTarget: true
        );
        var files = modules.ConvertAll(file =>
            file with
            {
                Name = LibraryArchive.ModuleFolder + file.Name,
            }
        );
        var plainKinds = LibraryManifest.Kinds.Except([
            ItemKinds.JarReference,
            ItemKinds.PythonPackage,
        ]);
        var items = project.Items([.. plainKinds]).FindAll(item => !IsForTests(item));
        foreach (var (index, jar) in jars.Index())
        {
            items.Add(AddJar(project, jar, index, files, cancellation));
        }

        foreach (var requirement in request.Requirements.Where(each => !each.IsConstraint))
        {
            items.Add(AddRequirement(requirement, files));
        }

        using var zip = new AtomicFile(project.TargetPath);
        var writer = new ZipWriter(zip.Stream, cancellation);
        writer.Add(LibraryManifest.EntryName, ZipPayload.Deflate(LibraryManifest.Write(items)));

        // The application unpacks these, on a disk that may ignore case.
        var written = new Dictionary<string, DiskFile>(StringComparer.OrdinalIgnoreCase);
        foreach (var file in files.Distinct())
        {
            if (!written.TryAdd(file.Name, file))
            {
                throw ProjectFiles.Clash(file.Name, written[file.Name], file, project.Location);
            }

            file.WriteTo(writer);
        }

        writer.Finish();
        if (!context.Log.HasErrors)
        {
            zip.Commit();
        }
    }

    private static bool IsForTests(ProjectItem item) =>
        Scopes.Test.Equals(item["Scope"].Text, StringComparison.OrdinalIgnoreCase);

    /// <summary>A mistake is better found by the library's author than by its users.</summary>
    private static void Validate(Project project, DiagnosticLog log)
    {
        MavenRequest.Read(project, log);
        ConnectorExpansion.Expand(project, log);
        _ = new ShadeRules(project);
        if (project.Items(ItemKinds.PythonArchive) is [var archive, ..])
        {
            throw Problems.CannotTravelInLibrary.Exception(
                archive.Location,
                "A library cannot have a PythonArchive.",
                "Move it to the application, or add its files as Content."
            );
        }
    }

    private static ProjectItem AddJar(
        Project project,
        ProjectItem jar,
        int index,
        List<DiskFile> files,
        CancellationToken cancellation
    )
    {
        var path = ProjectFiles.Of(project, jar).Path;
        using (var reader = ZipReader.Open(path))
        {
            reader.Verify(cancellation);
        }

        var name = Path.GetFileName(path);
        var entry = FormattableString.Invariant($"jars/{index}/{name}");
        files.Add(new(entry, path, CompressionLevel.NoCompression));
        var item = ProjectItem.Create(ItemKinds.JarReference, name, jar.Location);
        return item.With(LibraryManifest.FileMetadata, entry);
    }

    private static ProjectItem AddRequirement(UserRequirement stated, List<DiskFile> files)
    {
        var text = LibraryArchive.Text(stated.Requirement with { Url = null });
        var item = ProjectItem.Create(ItemKinds.PythonPackage, text, stated.Location);
        if (stated.Bundle is { } bundle)
        {
            item = item.With("Bundle", bundle);
        }

        if (stated.Files is not [{ IsDirect: true } file])
        {
            return item;
        }

        if (!file.Url.IsFile)
        {
            throw Problems.CannotTravelInLibrary.Exception(
                stated.Location,
                $"{stated.Name} is named by its URL, which may hold a credential, "
                    + "and so cannot go into a package.",
                "Require it by name and version, or download the wheel and name its path: "
                    + "it then travels in the package."
            );
        }

        var entry = "wheels/" + file.FileName;
        files.Add(new(entry, file.Url.LocalPath, CompressionLevel.NoCompression));
        return item.With(LibraryManifest.FileMetadata, entry);
    }
}
