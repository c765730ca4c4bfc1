using PyFlink.Core.Engines.Flink.Rules;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Platforms.ManagedFlink;

/// <summary>The last step of a build: writes the zip, and the properties that the service needs to start it.</summary>
internal static class ApplicationZip
{
    public static Task<IReadOnlyList<ProjectItem>> RunAsync(BuildContext context, CancellationToken cancellation)
    {
        var project = context.Project;
        var own = ProjectFiles.Read(project, context.Log);
        string[] packed = ["PythonArchive", "GeneratedEntry", "ResolvedWheel", "ShadedJar"];
        return new IncrementalStep(context, "zip")
            .DependsOnProperties([.. Target.Properties, "PythonEntry", "SmallestZip", "TargetPath"])
            .DependsOnItems([.. packed, "RunOption", "RuntimeProperty", .. ApplicationChecks.ItemKinds])
            .DependsOnValues(own.Select(file => $"{file.Name} {file.IsExecutable}"))
            .DependsOnFiles([.. own.Select(file => file.Path), .. project.Items(packed).Select(item => project.FullPath(item.Include))])
            .DependsOnFiles([EntryScript.Find(project, own).Path, project.FullPath(PropertyGroups.FileName)])
            .RunAsync(() => WriteAsync(context, own, cancellation));
    }

    private static async Task<StepResult> WriteAsync(BuildContext context, List<DiskFile> own, CancellationToken cancellation)
    {
        var project = context.Project;
        var properties = project.OutputPath(PropertyGroups.FileName);

        // Gone first, so that not even a build that is killed leaves the previous zip looking current.
        BuildOutputs.Discard(project);
        using var layout = ApplicationLayout.Open(context, own, cancellation);
        using var zip = new AtomicFile(project.TargetPath);
        using var checks = new ApplicationChecks(context, layout, cancellation);

        // Side by side, so that the checks add next to nothing to the wait.
        await Task.WhenAll(Task.Run(checks.CheckContent, cancellation),
            Task.Run(() => Write(layout, zip.Stream, cancellation), cancellation));
        checks.CheckSize(zip.Stream.Length);
        if (!context.Log.HasErrors)
        {
            JsonFile.Write(properties, layout.Properties.ToJson());
            zip.Commit();
        }

        return new([], [project.TargetPath, properties]);
    }

    private static void Write(ApplicationLayout layout, FileStream stream, CancellationToken cancellation)
    {
        var writer = new ZipWriter(stream, cancellation);
        foreach (var file in layout.Files)
        {
            file.WriteTo(writer);
        }

        writer.Finish();
    }
}
