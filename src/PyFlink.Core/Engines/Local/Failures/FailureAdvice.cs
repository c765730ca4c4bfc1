namespace PyFlink.Core.Engines.Local.Failures;

/// <summary>
/// What to do about the failures whose cure lies in the project, and not in the code.
/// </summary>
internal static class FailureAdvice
{
    /// <returns>Empty when the exception must speak for itself.</returns>
    public static string For(Failure failure)
    {
        var text = string.Join('\n', failure.Context.Prepend(failure.Root));
        var row = DataTable
            .Read("failure-advice.tsv")
            .Find(row => text.Contains(row["words"], StringComparison.Ordinal));
        return row?["advice"] ?? "";
    }
}
