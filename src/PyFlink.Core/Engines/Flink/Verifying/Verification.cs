using PyFlink.Core.Engines.Flink.Running;
using PyFlink.Core.Engines.Local;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Engines.Flink.Verifying;

/// <summary>
/// Rehearses the start of an application on real Flink, as its platform would make it, without
/// running the job.
/// </summary>
/// <param name="say">Takes progress and, in a verbose run, what the script prints.</param>
internal sealed class Verification(BuildContext context, ServiceStart service, Action<string> say)
{
    /// <summary>A script that is still going after this long is waiting for something.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    /// <returns>Null when the script does not get as far as a job.</returns>
    public async Task<JobPlan?> RunAsync(CancellationToken cancellation)
    {
        var isVerbose = context.Project[RunProperties.VerboseRun].Flag();
        var console = new RunConsole(Output: isVerbose ? say : _ => { }, Remark: say);
        await using var session = new FlinkSession(console, service, cancellation)
        {
            PlansOnly = true,
        };
        var script = await session.StartAsync(context, [], cancellation);

        using var end = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var modules = ModuleCompilation.RunAsync(context.Machine, script, end.Token);
        var rehearsal = new WorkerRehearsal(context, script);
        var worker = rehearsal.StartAsync(end.Token);
        try
        {
            var isPlanned = await script.Run.FollowAsync(end.Token).WaitAsync(Patience, end.Token);
            ReportNew(await modules);
            if (!isPlanned)
            {
                return null;
            }

            await rehearsal.FinishAsync(worker).WaitAsync(Patience, end.Token);
            rehearsal.ReportPickledSinks();
            await session.FinishAsync();
            return JobPlan.Read(script.Flink.Support.Plan);
        }
        catch (TimeoutException)
        {
            throw Problems.ScriptNeverEnds.Exception(
                new Location(script.Sources.Entry),
                $"The script, or a module that a worker imports, has not ended after "
                    + $"{Patience.TotalMinutes} minutes.",
                "It must end once it has started the job: remove what waits or loops."
            );
        }
        finally
        {
            await end.CancelAsync();
            await Task.WhenAll(modules, worker)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>A module that the script has already failed on is not reported twice.</summary>
    private void ReportNew(List<Diagnostic> findings)
    {
        var told = context.Log.Reported.Select(known =>
            (known.Location?.File, known.Location?.Line)
        );
        findings
            .ExceptBy(told, each => (each.Location?.File, each.Location?.Line))
            .ToList()
            .ForEach(context.Log.Report);
    }
}
