namespace PyFlink.Core.Frontends.Studio.Analysis;

/// <summary>
/// Tells Flink's objects from others with methods of the same names, such as a cursor's <c>execute</c> or a list's <c>map</c>.
/// </summary>
internal static class FlinkValues
{
    /// <summary>Whether the chain comes from an execution or table environment, or from a parameter that is named like one.</summary>
    public static bool IsFlink(this Link link) =>
        link.Root.Name.ToLowerInvariant().Replace("_", "").TrimEnd('2') is var name
        && (
            name.EndsWith("env", StringComparison.Ordinal)
            || name.EndsWith("environment", StringComparison.Ordinal)
            || name is "statementset" or "stmtset"
        );

    /// <summary>Whether the chain is one of the DataSet API, where printing or collecting runs a job.</summary>
    public static bool IsDataSet(this Link link) =>
        link.Root.Name is "benv" or "b_env" or "ExecutionEnvironment";
}
