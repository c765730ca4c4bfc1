using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Engines.Local;

/// <summary>Flink or Spark on this machine. Disposing ends it, and all that it started.</summary>
internal interface ILocalEngine : IAsyncDisposable
{
    /// <summary>
    /// Runs what was last built to its end, and reports a failure to the context's log.
    /// </summary>
    /// <param name="arguments">For the entry script.</param>
    /// <param name="stop">Gives up waiting. <see cref="StopAsync"/> then ends the job.</param>
    /// <returns>The exit code.</returns>
    Task<int> RunAsync(
        BuildContext context,
        IReadOnlyList<string> arguments,
        CancellationToken stop
    );

    /// <summary>Ends what is left of the last run, so that another can follow.</summary>
    Task StopAsync() => Task.CompletedTask;

    /// <summary>Completes any work that is for the good of later runs.</summary>
    Task FinishAsync() => Task.CompletedTask;
}
