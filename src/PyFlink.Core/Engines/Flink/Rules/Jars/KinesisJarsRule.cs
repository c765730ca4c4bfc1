using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Flink.Applications;

namespace PyFlink.Core.Engines.Flink.Rules.Jars;

/// <summary>
/// The old Kinesis SQL jar holds a copy of the new connector, shaded in another way, so the two
/// jars clash.
/// </summary>
internal sealed class KinesisJarsRule : IRule<Application>
{
    public void Check(Application application)
    {
        var artifacts = application.ClassPath.Artifacts;
        var old = artifacts.Find(each => each.Id == "flink-sql-connector-kinesis");
        var current = artifacts.Find(each => each.Id == "flink-sql-connector-aws-kinesis-streams");
        if (old is not null && current is not null)
        {
            application.Report(
                Problems.TwoKinesisJars,
                old.Location,
                $"{old} and {current} both bring the connector 'kinesis', and clash.",
                $"Keep one: {old.Id} if you need FlinkKinesisConsumer or 'kinesis-legacy', "
                    + $"and otherwise {current.Id}.",
                isCertain: application.Code.UseOf("kinesis") is not null
            );
        }
    }
}
