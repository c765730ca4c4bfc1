using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Engines.Local;

/// <summary>Runs what was built on this machine: once, or again after each save.</summary>
/// <param name="arguments">For the entry script.</param>
/// <param name="engineFor">Asks the platform for its engine.</param>
internal sealed class LocalRun(
    RunConsole console,
    IReadOnlyList<string> arguments,
    Func<Project, ILocalEngine> engineFor
)
{
    /// <returns>The job's exit code.</returns>
    public async Task<int> OnceAsync(BuildContext context, CancellationToken cancellation)
    {
        await using var engine = engineFor(context.Project);
        var exitCode = await engine.RunAsync(context, arguments, cancellation);
        if (exitCode == 0)
        {
            await engine.FinishAsync();
        }

        return exitCode;
    }

    /// <summary>
    /// Builds and runs until it is cancelled. No failure of a build or a job ends it.
    /// </summary>
    /// <param name="file">The project or the zip.</param>
    /// <param name="build">
    /// Builds it, and gives null if that fails. It is told the files that changed.
    /// </param>
    public async Task WatchAsync(
        string file,
        Func<IReadOnlyList<string>, Task<BuildContext?>> build,
        CancellationToken cancellation
    )
    {
        var files = new WatchedFiles(file);
        ILocalEngine? engine = null;
        try
        {
            for (IReadOnlyList<string> changed = [file]; ; )
            {
                var building = build(changed);
                await (engine?.StopAsync() ?? Task.CompletedTask);
                var context = await building;
                files.Follow(context?.Project);

                using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
                var running = RunAndSayAsync(
                    context,
                    () => engine ??= engineFor(context!.Project),
                    stop.Token
                );
                changed = await files.NextChangeAsync(cancellation);
                await stop.CancelAsync();
                await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                console.Remark(
                    $"{Wording.List(changed.Take(3).Select(Path.GetFileName)!)} changed."
                );
            }
        }
        finally
        {
            await (engine?.DisposeAsync() ?? ValueTask.CompletedTask);
        }
    }

    private async Task RunAndSayAsync(
        BuildContext? context,
        Func<ILocalEngine> engine,
        CancellationToken stop
    )
    {
        if (context is not null)
        {
            await context.Log.GuardAsync(() => engine().RunAsync(context, arguments, stop));
        }

        console.Remark("Waiting for a file to change. Press Ctrl+C to stop.");
    }
}
