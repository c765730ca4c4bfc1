using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;

namespace PyFlink.Core.Engines.Flink.Rules.Code;

/// <summary>
/// Examples for Flink 1.13 are still copied, and use names that PyFlink has removed.
/// </summary>
internal sealed class RemovedApiRule : IRule<Application>
{
    private const string BatchFix =
        "For a batch job, write TableEnvironment.create(EnvironmentSettings.in_batch_mode()).";

    public void Check(Application application)
    {
        void Report(Site site, string name, string fix) =>
            application.Report(
                Problems.RemovedApi,
                site,
                $"PyFlink {application.Engine.Version} has no {name}.",
                fix,
                isCertain: !site.Statement!.Ancestors().Any(header => header.Keyword == "try")
            );

        var planners = application.Code.Calls("use_blink_planner", "use_old_planner");
        foreach (var call in planners.FindAll(call => call.IsMethod))
        {
            Report(call.Site, call.Name + "()", "Delete the call: there is only one planner.");
        }

        foreach (var import in application.Code.Imports.Where(import => !import.IsGuarded))
        {
            if (import.Module == "pyflink.dataset")
            {
                Report(import.Site, import.Module, BatchFix);
            }
            else if (import is { Module: "pyflink.table", Member: "BatchTableEnvironment" })
            {
                Report(import.Site, import.Member, BatchFix);
            }
        }
    }
}
