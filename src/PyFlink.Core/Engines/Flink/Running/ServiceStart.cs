using PyFlink.Core.Engines.Local.Failures;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Engines.Flink.Running;

/// <summary>
/// How a platform starts a script by Flink's web submission, which is stricter than
/// <c>flink run</c>. See WebSubmission.java.
/// </summary>
/// <param name="PropertiesPath">Where the script finds its runtime properties.</param>
internal sealed record ServiceStart(string PropertiesPath)
{
    private static readonly string[] RefusedQuestions =
    [
        "when in Web Submission",
        "must be a CoordinationRequestGateway",
        "Job was submitted in detached mode",
    ];

    /// <summary>The diagnostic for a call that only such a start refuses, or null.</summary>
    public Diagnostic? Explain(Failure failure)
    {
        var atTheCall = failure with { Context = [] };
        if (failure.Mentions("Cannot have more than one execute()"))
        {
            return (atTheCall with { Root = "the service accepts one job." }).ToDiagnostic(
                Problems.SecondJobRefused,
                "The script starts a second job",
                "Put the INSERTs in one statement set, with create_statement_set(), "
                    + "and call execute() once."
            );
        }

        if (RefusedQuestions.Any(failure.Mentions))
        {
            const string Reason =
                "the service answers no wait(), collect(), print() of a query, "
                + "or call for the job's status or result.";
            return (atTheCall with { Root = Reason }).ToDiagnostic(
                Problems.JobClientRefused,
                "The script asks after its job",
                "Remove the call, or make it only if os.environ.get(\"IS_LOCAL\") is set."
            );
        }

        return failure.Mentions("FileNotFoundError") && failure.Mentions(PropertyGroups.FileName)
            ? failure.ToDiagnostic(
                Problems.ScriptFailed,
                "The script failed",
                $"The service has the runtime properties at {PropertiesPath}."
            )
            : null;
    }
}
