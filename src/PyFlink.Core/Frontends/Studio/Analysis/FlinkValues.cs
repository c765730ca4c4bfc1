namespace PyFlink.Core.Frontends.Studio.Analysis;

/// <summary>Tells Flink's objects from others with the same methods, as a cursor has.</summary>
internal static class FlinkValues
{
    /// <summary>Whether the chain comes from an environment, or a name like one's.</summary>
    public static bool IsFlink(this Link link)
    {
        var name = link.Root.Name.ToLowerInvariant().Replace("_", "").TrimEnd('2');
        return name.EndsWith("env", StringComparison.Ordinal)
            || name.EndsWith("environment", StringComparison.Ordinal)
            || name is "statementset" or "stmtset";
    }

    /// <summary>Whether it is a DataSet, for which printing or collecting runs a job.</summary>
    public static bool IsDataSet(this Link link) =>
        link.Root.Name is "benv" or "b_env" or "ExecutionEnvironment";
}
