using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Engines.Flink.Rules.Jars;

namespace PyFlink.Core.Platforms.ManagedFlink.Rules;

/// <summary>The service refuses the earliest Kinesis connectors, though Flink runs them.</summary>
internal sealed class OldKinesisRule : IRule<Application>
{
    private static readonly Version Oldest = new(1, 15, 2);

    public void Check(Application application)
    {
        foreach (var (artifact, flink) in FlinkVersionRule.Connectors(application))
        {
            var isKinesis = artifact.Id.Contains("connector-kinesis", StringComparison.Ordinal);
            var isOld = Version.TryParse(artifact.Version, out var version) && version < Oldest;
            if (isKinesis && isOld && FlinkVersionRule.Fits(flink, application.Engine))
            {
                application.Report(
                    Problems.ConnectorForOtherFlink,
                    artifact.Location,
                    $"The service refuses a Kinesis connector older than {Oldest}, "
                        + $"such as {artifact}.",
                    FlinkVersionRule.Remedy(application, artifact)
                );
            }
        }
    }
}
