using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Packaging.Java;
using PyFlink.Core.Packaging.Layout;
using PyFlink.Core.Packaging.Shading;
using PyFlink.Core.Packaging.Wheels;
using PyFlink.Core.Platforms.OciDataFlow.Rules;

namespace PyFlink.Core.Platforms.OciDataFlow;

/// <summary>
/// The last step of a Data Flow build: lays out archive.zip, validates it and writes it.
/// </summary>
internal static class DataFlowArchive
{
    private static readonly string[] FlinkOnlyKinds =
    [
        ItemKinds.Relocation,
        ItemKinds.JarFilter,
        ItemKinds.JarMerge,
        ItemKinds.PythonArchive,
        ItemKinds.RunOption,
        ItemKinds.RuntimeProperty,
        ItemKinds.StudioNote,
    ];

    public static async Task RunAsync(BuildContext context, CancellationToken cancellation)
    {
        var project = context.Project;
        foreach (var item in project.Items(FlinkOnlyKinds).DistinctBy(item => item.Kind))
        {
            context.Log.Report(
                Problems.NotForDataFlow.At(
                    item.Location,
                    $"{item.Kind} has no effect on a Data Flow archive.",
                    "Remove it."
                )
            );
        }

        if (await JavaCompilation.RunAsync(context, cancellation))
        {
            var step = new IncrementalStep(ArchiveJars.Sift(FoundFiles.Sift(context)), "archive");
            await step.RunForFilesAsync(WriteAsync, cancellation);
        }
    }

    /// <summary>The command that puts the archive where an application can name it.</summary>
    public static string UploadCommand(string path, string? bucket) =>
        $"oci os object put --bucket-name {Shell.Quote(bucket ?? "BUCKET")} "
        + $"--file {Shell.Quote(path)}"
        + $" --name {Shell.Quote(Path.GetFileName(path))}";

    /// <summary>
    /// They go under python/lib/user/, unless a Link, or their own path, starts from the archive's
    /// root.
    /// </summary>
    private static List<DiskFile> PlaceOwnFiles(Project project, DiagnosticLog log)
    {
        var linked = project
            .Items(ProjectFiles.Kinds)
            .Where(item => item["Link"].Text is not null)
            .Select(item => ProjectFiles.Of(project, item).Name)
            .ToHashSet();
        bool IsRooted(string name) =>
            ArchiveFolders.PythonLibraryLength(name) > 0
            || (linked.Contains(name) && name.Split('/') is ["python" or "java", _, ..]);

        var files = ProjectFiles.Read(project, log);
        var roots = ImportRoots.Named(project, files);
        string Place(string name) =>
            IsRooted(name) ? name : ArchiveFolders.User + ImportRoots.NameUnder(roots, name);

        return files.ConvertAll(file => file with { Name = Place(file.Name) });
    }

    private static Task WriteAsync(BuildContext context, CancellationToken cancellation)
    {
        var (project, _, log) = context;
        var target = project.Target;
        var own = PlaceOwnFiles(project, log);
        var jarInputs = ShadeInput.ReadAll(project);

        // Gone first, so that not even a build that is killed leaves the previous archive looking
        // current.
        BuildOutputs.Discard(project);
        using var wheels = WheelInstallation.Open(
            project.Results<ResolvedWheel>(),
            target,
            log,
            cancellation
        );
        var jars = ArchiveJars.Name(jarInputs, project);
        var sitePackages = ArchiveFolders.SitePackages(target);
        var files = Distinct(
            project,
            [
                VersionFile.Create(project, target, jars),
                .. jars,
                .. wheels.Files.Select(file => file with { Name = sitePackages + file.Name }),
                .. own,
            ]
        );

        ArchiveValidation.CheckBuild(context, files, jarInputs, cancellation);
        if (!log.HasErrors)
        {
            using var zip = new AtomicFile(project.TargetPath);
            var writer = new ZipWriter(zip.Stream, cancellation);
            files.ForEach(file => file.WriteTo(writer));
            writer.Finish();
            zip.Commit();
        }

        return Task.CompletedTask;
    }

    /// <summary>
    /// Refuses two files of one name, and a file with the name of a folder: no disk could hold
    /// them.
    /// </summary>
    private static List<PackedFile> Distinct(Project project, List<PackedFile> files)
    {
        var byName = new OrderedDictionary<string, PackedFile>(files.Count);
        foreach (var file in files)
        {
            if (!byName.TryAdd(file.Name, file) && byName[file.Name].Origin != file.Origin)
            {
                throw ProjectFiles.Clash(file.Name, byName[file.Name], file, project.Location);
            }
        }

        ProjectFiles.RefuseFilesNamedAsFolders(files, project.Location);
        return [.. byName.Values];
    }
}
