using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Resolution.Python.Inputs;

namespace PyFlink.Core.Resolution.Locking;

/// <summary>The step from requirements, through the lock file, to wheels on disk.</summary>
internal static class WheelRestore
{
    private const string StepName = "python";

    /// <returns>The wheels, sorted by name.</returns>
    public static Task<IReadOnlyList<ResolvedWheel>> RunAsync(
        BuildContext context,
        CancellationToken cancellation
    ) =>
        context.Project.AllItems.Any(DefaultPyproject.IsItem)
            ? RunWithDefaultAsync(context, cancellation)
            : LockFile
                .Step(context, StepName, WheelLock.Section)
                .RunAsync(RestoreAsync, cancellation);

    /// <summary>A file that nobody named must not stop a project that builds without it.</summary>
    private static async Task<IReadOnlyList<ResolvedWheel>> RunWithDefaultAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        DefaultPyproject? pyproject = null;
        async Task<IReadOnlyList<ResolvedWheel>> TryAsync(BuildContext given, CancellationToken _)
        {
            using var downloader = given.OpenDownloader(Problems.PythonDownloads);
            var request = await PythonRequest.ReadAsync(given, downloader, cancellation);
            pyproject = request.Default;
            return await SelectAsync(request, cancellation);
        }

        try
        {
            return await StepWithDefault(context).RunAsync(TryAsync, cancellation);
        }
        catch (DiagnosticException exception)
            when (pyproject is { IsRead: true, IsReliedOn: false }
                && !exception.Is(Problems.LockOutOfDate)
            )
        {
            // The stamp of this run is for other items, so the next build tries the file again.
            var without = context with { Project = pyproject.SettingAside() };
            var wheels = await StepWithDefault(without).RunAsync(RestoreAsync, cancellation);
            var fault = exception.Diagnostic;
            context.Log.Report(
                Problems.DefaultRequirementsFailed.At(
                    fault.Location,
                    $"The dependencies of pyproject.toml are not bundled. {fault.Cause}",
                    $"{fault.Fix} If the job does not need them, add {DefaultPyproject.TurnOff}."
                )
            );
            return wheels;
        }
    }

    /// <summary>Whether the default applies depends also on whether there is a lock file.</summary>
    private static IncrementalStep StepWithDefault(BuildContext context)
    {
        var step = LockFile.Step(context, StepName, WheelLock.Section);
        var path = new LockFile(context.Project, WheelLock.Section).Path;
        return new(context, StepName)
        {
            Force = step.Force,
            OwnState = () => $"{step.OwnState!()} {Disk.FileExists(path)}",
        };
    }

    private static async Task<IReadOnlyList<ResolvedWheel>> RestoreAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        using var downloader = context.OpenDownloader(Problems.PythonDownloads);
        var request = await PythonRequest.ReadAsync(context, downloader, cancellation);
        return await SelectAsync(request, cancellation);
    }

    private static Task<IReadOnlyList<ResolvedWheel>> SelectAsync(
        PythonRequest request,
        CancellationToken cancellation
    )
    {
        var file = new LockFile(request.Context.Project, WheelLock.Section);
        return new WheelSelection(request, file).RestoreAsync(cancellation);
    }
}
