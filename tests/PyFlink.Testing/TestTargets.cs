using PyFlink.Core.Model.Targets;
using PyFlink.Core.Platforms.ManagedFlink;
using PyFlink.Core.Platforms.OciDataFlow;

namespace PyFlink.Testing;

internal static class TestTargets
{
    public static Target Flink(string version = "1.20") => ServiceRuntimes.Named(version);

    public static Target Spark(string version = "3.5.0") =>
        new DataFlowPlatform().ReadTarget(property =>
            new(
                property.Name,
                property == DataFlowProperties.SparkVersion ? version : null,
                new("app.flinkproj")
            )
        );

    /// <summary>Every Flink that the service offers, oldest first.</summary>
    public static List<Engine> FlinkEngines() =>
        ServiceRuntimes.All().ConvertAll(runtime => runtime.Engine);
}
