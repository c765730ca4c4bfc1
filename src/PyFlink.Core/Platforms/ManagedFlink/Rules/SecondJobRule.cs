using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Engines.Flink.Applications.Tracing;

namespace PyFlink.Core.Platforms.ManagedFlink.Rules;

/// <summary>The service starts a script by web submission, which takes one job.</summary>
internal sealed class SecondJobRule : IRule<Application>
{
    public void Check(Application application)
    {
        // A note's jobs are counted in the note.
        var jobs = application.Code.SureCalls.FindAll(call => call.StartsJob);
        if (jobs is not [var first, var second, ..] || application.EntryMap is not null)
        {
            return;
        }

        var (earlier, site) = Distinguish(first, second);
        var file =
            earlier.Script == site.Script ? "" : $" of {Path.GetFileName(earlier.Script.Path)}";
        var what =
            earlier == site
                ? "This starts a job in each round of a loop"
                : $"This starts a second job, after the one in line {earlier.Line}{file}";
        application.Report(
            Problems.SecondJobInScript,
            site,
            $"{what}, and the service accepts only one job.",
            "Put the INSERTs in one statement set, from create_statement_set(), and call execute() "
                + "once, after the last sink. If a job is only for local runs, put it under "
                + """`if os.environ.get("IS_LOCAL"):`"""
                + application.Advice.OrDemote(Problems.SecondJobInScript)
        );
    }

    /// <summary>Where one function starts both jobs, its callers tell them apart.</summary>
    private static (Site First, Site Second) Distinguish(TracedCall first, TracedCall second)
    {
        List<Site> firsts = [.. first.Callers, first.Site];
        List<Site> seconds = [.. second.Callers, second.Site];
        for (var i = 1; i <= Math.Min(firsts.Count, seconds.Count); i++)
        {
            if (firsts[^i] != seconds[^i])
            {
                return (firsts[^i], seconds[^i]);
            }
        }

        return (first.Site, second.Site);
    }
}
