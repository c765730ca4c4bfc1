using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Spark.Rules;

namespace PyFlink.Core.Platforms.OciDataFlow.Rules;

/// <summary>What an archive must keep to on Data Flow: its own rules, and Spark's.</summary>
internal static class DataFlowRules
{
    public static IRule<SparkApplication>[] All() =>
        [
            new FolderRule(),
            new PythonVersionRule(),
            .. SparkRules.Python("Data Flow"),
            new DataFlowNativeCodeRule(),
            new EachJarRule([.. SparkRules.EachJar(), new NativeJarRule()]),
            .. SparkRules.Dependencies(),
        ];

    /// <summary>" (and 3 more files)", to follow the name of the first of several.</summary>
    public static string AndMore(int count) =>
        count switch
        {
            1 => "",
            2 => " (and 1 more file)",
            _ => $" (and {count - 1} more files)",
        };
}
