namespace PyFlink.Core.Analysis.Rules;

internal static class RuleRunner
{
    /// <summary>
    /// Runs rules in the order of their list, which is then that of the findings.
    /// </summary>
    /// <param name="rules">Made for this run, since a rule may keep what it has seen.</param>
    public static void Run<TSubject>(
        IRule<TSubject>[] rules,
        TSubject subject,
        CancellationToken cancellation
    )
    {
        foreach (var rule in rules)
        {
            cancellation.ThrowIfCancellationRequested();
            rule.Check(subject);
        }
    }
}
