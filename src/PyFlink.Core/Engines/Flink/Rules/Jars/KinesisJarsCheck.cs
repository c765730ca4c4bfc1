using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;

namespace PyFlink.Core.Engines.Flink.Rules.Jars;

/// <summary>The old Kinesis SQL jar holds a copy of the new connector, shaded in another way, so the two jars clash.</summary>
internal static class KinesisJarsCheck
{
    public static void Run(Application application)
    {
        var artifacts = application.ClassPath.Artifacts;
        if (
            artifacts.Find(artifact => artifact.Id == "flink-sql-connector-kinesis") is { } old
            && artifacts.Find(artifact => artifact.Id == "flink-sql-connector-aws-kinesis-streams")
                is { } current
        )
        {
            application.Report(
                Problems
                    .TwoKinesisJars.At(
                        old.Location,
                        $"{old} and {current} both bring the connector 'kinesis', and clash.",
                        $"Keep one: {old.Id} if you need FlinkKinesisConsumer or 'kinesis-legacy', and otherwise {current.Id}."
                    )
                    .CertainIf(application.Code.UseOf("kinesis") is not null)
            );
        }
    }
}
