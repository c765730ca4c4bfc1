using PyFlink.Core.Engines.Flink.Verifying;
using PyFlink.Core.Engines.Local;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Platforms;

/// <summary>
/// What the command <c>verify</c> and the target <c>Verify</c> do with a built application.
/// </summary>
internal static class VerifyStep
{
    /// <param name="console">Its output gets the job's operators.</param>
    public static async Task RunAsync(
        BuildContext context,
        RunConsole console,
        CancellationToken cancellation
    )
    {
        var project = context.Project;
        var name = Path.GetFileNameWithoutExtension(project.TargetPath);
        var picture = project.OutputPath($"{name}.graph.html");

        // The picture of an earlier job must not look current.
        if (Disk.FileExists(picture))
        {
            File.Delete(picture);
        }

        var platform = KnownPlatforms.Of(project);
        if (
            await platform.VerifyAsync(context, console.Remark, cancellation) is { } plan
            && !context.Log.HasErrors
        )
        {
            AtomicFile.Write(picture, new JobPicture(plan).ToHtml(name));
            string[] lines =
            [
                "The job's operators:",
                .. plan.Describe(),
                $"Its graph is in '{picture}'.",
            ];
            console.Output(string.Join('\n', lines));
        }
    }
}
