using PyFlink.Core.Model.Settings;
using static PyFlink.Core.Model.Settings.PropertyType;

namespace PyFlink.Core.Platforms.OciDataFlow;

/// <summary>What a project says of OCI Data Flow.</summary>
internal static class DataFlowProperties
{
    public static readonly Property SparkVersion = new(
        Text,
        "The version of Spark that a Data Flow archive is built for."
    )
    {
        Option = "--spark-version",
        OptionAlias = "--spark",
    };

    public static readonly Property OciBucket = new(
        Text,
        "The bucket in the upload command that `dotnet publish` prints."
    )
    {
        IsForTargetsOnly = true,
    };
}
