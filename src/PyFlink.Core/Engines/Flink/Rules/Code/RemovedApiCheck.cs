using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;

namespace PyFlink.Core.Engines.Flink.Rules.Code;

/// <summary>Examples for Flink 1.13 are still copied, and use names that none of the service's runtimes has any more.</summary>
internal static class RemovedApiCheck
{
    public static void Run(Application application)
    {
        void Report(Site site, string name, string fix) =>
            application.Report(
                Problems.RemovedApi,
                site,
                $"PyFlink {application.Engine.Version} has no {name}.",
                fix,
                isCertain: !site.Statement!.Ancestors().Any(header => header.Keyword == "try")
            );

        foreach (
            var call in application
                .Code.Calls("use_blink_planner", "use_old_planner")
                .FindAll(call => call.IsMethod)
        )
        {
            Report(call.Site, call.Name + "()", "Delete the call: there is only one planner.");
        }

        foreach (
            var import in application
                .Code.Modules.SelectMany(module => module.Script.Imports)
                .Where(import => !import.IsGuarded)
        )
        {
            if (
                import
                is { Module: "pyflink.table", Member: "BatchTableEnvironment" }
                    or { Module: "pyflink.dataset" }
            )
            {
                Report(
                    import.Site,
                    import.Module == "pyflink.dataset" ? import.Module : import.Member!,
                    "For a batch job, write TableEnvironment.create(EnvironmentSettings.in_batch_mode())."
                );
            }
        }
    }
}
