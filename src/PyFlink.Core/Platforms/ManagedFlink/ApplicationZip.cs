using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Packaging.Layout;
using PyFlink.Core.Platforms.ManagedFlink.Rules;

namespace PyFlink.Core.Platforms.ManagedFlink;

/// <summary>
/// The last step of a build: writes the zip, and the properties that the service needs to start it.
/// </summary>
internal static class ApplicationZip
{
    public static Task RunAsync(BuildContext context, CancellationToken cancellation) =>
        new IncrementalStep(FoundFiles.Sift(context), "zip").RunForFilesAsync(
            WriteAsync,
            cancellation
        );

    private static async Task WriteAsync(BuildContext context, CancellationToken cancellation)
    {
        var project = context.Project;
        var own = ProjectFiles.Read(project, context.Log);
        var properties = project.OutputPath(PropertyGroups.FileName);

        // Gone first, so that not even a build that is killed leaves the previous zip looking
        // current.
        BuildOutputs.Discard(project);
        using var layout = ApplicationLayout.Open(context, own, cancellation);
        using var zip = new AtomicFile(project.TargetPath);
        using var checks = new ApplicationChecks(context, layout, cancellation);

        // Side by side, so that the checks add next to nothing to the wait.
        await Task.WhenAll(
            Task.Run(checks.CheckContent, cancellation),
            Task.Run(() => Write(layout, zip.Stream, cancellation), cancellation)
        );
        checks.CheckSize(zip.Stream.Length);
        if (!context.Log.HasErrors)
        {
            JsonFile.Write(properties, layout.Properties.ToJson());
            zip.Commit();
        }
    }

    private static void Write(
        ApplicationLayout layout,
        FileStream stream,
        CancellationToken cancellation
    )
    {
        var writer = new ZipWriter(stream, cancellation);
        foreach (var file in layout.Files)
        {
            file.WriteTo(writer);
        }

        writer.Finish();
    }
}
