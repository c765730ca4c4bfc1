using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Flink.Applications;

namespace PyFlink.Core.Engines.Flink.Rules.Code;

/// <summary>
/// From release 5.0 on, the Kinesis connector takes <c>stream.arn</c> where it took <c>stream</c>.
/// </summary>
internal sealed class KinesisOptionRule : IRule<Application>
{
    private const string FactorySince5 =
        "org.apache.flink.connector.kinesis.table.KinesisDynamicTableFactory";

    public void Check(Application application)
    {
        foreach (var option in application.Code.Options)
        {
            var isKinesis = option is { IsConnector: true, Value: "kinesis" };
            if (
                isKinesis
                && option.Sibling("stream") is { } stream
                && IsRelease5OrLater(application.ClassPath)
            )
            {
                application.Report(
                    Problems.KinesisStreamOption,
                    stream.Site,
                    "Since release 5.0, the connector 'kinesis' has no option 'stream'.",
                    "Write 'stream.arn' = 'arn:aws:kinesis:REGION:ACCOUNT:stream/NAME'. "
                        + "State that release 4 saved does not carry over."
                );
            }
        }
    }

    private static bool IsRelease5OrLater(ClassPath classPath)
    {
        var known = classPath.Artifacts.FindAll(artifact =>
            artifact.Id.EndsWith("-kinesis", StringComparison.Ordinal)
            || artifact.Id.EndsWith("-kinesis-streams", StringComparison.Ordinal)
        );
        return known is [] ? classPath.Has(FactorySince5) : known.Exists(IsRelease5OrLater);
    }

    private static bool IsRelease5OrLater(JarArtifact artifact) =>
        Version.TryParse(artifact.Version.Split('-')[0], out var version) && version.Major >= 5;
}
