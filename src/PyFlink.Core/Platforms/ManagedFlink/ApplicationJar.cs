using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Packaging.Layout;
using PyFlink.Core.Platforms.ManagedFlink.Rules;

namespace PyFlink.Core.Platforms.ManagedFlink;

/// <summary>
/// The last step of a Scala note's build, in place of the zip: the shaded jar is the application.
/// </summary>
internal static class ApplicationJar
{
    public static Task RunAsync(BuildContext context, CancellationToken cancellation) =>
        new IncrementalStep(context, "jar").RunForFilesAsync(WriteAsync, cancellation);

    private static async Task WriteAsync(BuildContext context, CancellationToken cancellation)
    {
        var project = context.Project;
        var properties = project.OutputPath(PropertyGroups.FileName);
        BuildOutputs.Discard(project);
        await using var jar = Disk.OpenRead(project.Results<ShadedJar>().Single().Path);

        // The checks read the note's SQL from the script that was generated beside the Scala.
        using var layout = ApplicationLayout.Open(context, [], cancellation);
        using var checks = new ApplicationChecks(context, layout, cancellation);
        checks.CheckContent();
        checks.CheckSize(jar.Length);
        if (!context.Log.HasErrors)
        {
            var groups = new RunOptions(null, null, null, null).MergeWith(project, context.Log);
            JsonFile.Write(properties, groups.ToJson());
            using var copy = new AtomicFile(project.TargetPath);
            await jar.CopyToAsync(copy.Stream, cancellation);
            copy.Commit();
        }
    }
}
