namespace PyFlink.Core.Engines.Local.Failures;

/// <summary>
/// What to do about the failures whose cure lies in the project, and not in the code.
/// </summary>
internal static class FailureAdvice
{
    /// <returns>Empty when the exception must speak for itself.</returns>
    public static string For(Failure failure)
    {
        var row = DataTable.Read("failure-advice.tsv").Find(row => failure.Mentions(row["words"]));
        return row?["advice"] ?? "";
    }
}
