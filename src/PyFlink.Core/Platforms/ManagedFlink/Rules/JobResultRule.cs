using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Engines.Flink.Applications.Tracing;

namespace PyFlink.Core.Platforms.ManagedFlink.Rules;

/// <summary>After a web submission, a script can learn nothing of its job but the id.</summary>
internal sealed class JobResultRule : IRule<Application>
{
    public void Check(Application application)
    {
        var refused = application.Code.SureCalls.Where(call => Purpose(call) is not null);
        foreach (var call in refused.DistinctBy(call => call.Site))
        {
            var remedy = ReadsRows(call) ? "Write the rows to a sink" : "Delete the call";
            application.Report(
                Problems.ScriptAsksAfterJob,
                call.Site,
                $"{call.Name}() fails on the service, which does not let a script {Purpose(call)}.",
                $"{remedy}, or keep it for local runs under "
                    + """`if os.environ.get("IS_LOCAL"):`"""
                    + (
                        ReadsRows(call)
                            ? "."
                            : application.Advice.OrDemote(Problems.ScriptAsksAfterJob)
                    ),
                // Printing a query is how a job is first tried, so it must still build and run.
                isCertain: !ReadsRows(call)
            );
        }
    }

    private static bool ReadsRows(TracedCall call) =>
        call.Receiver.Kind == ValueKind.Job ? call.Name is "collect" or "print" : call.Fetches;

    /// <returns>Null for a call that the service allows.</returns>
    private static string? Purpose(TracedCall call) =>
        call.Name switch
        {
            _ when ReadsRows(call) => "read its job's results",
            _ when call.Receiver.Kind != ValueKind.Job => null,
            "wait" or "get_job_execution_result" => "wait for its job",
            "get_job_status" or "get_accumulators" => "ask for its job's status",
            "get_net_runtime" or "get_accumulator_result" or "get_all_accumulator_results" =>
                "read its job's results",
            "cancel" or "stop_with_savepoint" or "trigger_savepoint" => "control its job",
            _ => null,
        };
}
