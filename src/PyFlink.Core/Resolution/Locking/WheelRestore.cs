using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Resolution.Python.Inputs;

namespace PyFlink.Core.Resolution.Locking;

/// <summary>The step from requirements, through the lock file, to wheels on disk.</summary>
internal static class WheelRestore
{
    /// <returns>The wheels, sorted by name.</returns>
    public static Task<IReadOnlyList<ResolvedWheel>> RunAsync(
        BuildContext context,
        CancellationToken cancellation
    ) => LockFile.Step(context, "python", WheelLock.Section).RunAsync(RestoreAsync, cancellation);

    private static async Task<IReadOnlyList<ResolvedWheel>> RestoreAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        using var downloader = context.OpenDownloader(Problems.PythonDownloads);
        var request = await PythonRequest.ReadAsync(context, downloader, cancellation);
        var file = new LockFile(context.Project, WheelLock.Section);
        return await new WheelSelection(request, file).RestoreAsync(cancellation);
    }
}
