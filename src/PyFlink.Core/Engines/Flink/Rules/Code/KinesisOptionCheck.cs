using PyFlink.Core.Engines.Flink.Applications;

namespace PyFlink.Core.Engines.Flink.Rules.Code;

/// <summary>From release 5.0 on, the Kinesis connector takes <c>stream.arn</c> where it took <c>stream</c>.</summary>
internal static class KinesisOptionCheck
{
    private const string FactorySince5 =
        "org.apache.flink.connector.kinesis.table.KinesisDynamicTableFactory";

    public static void Run(Application application)
    {
        foreach (
            var connector in application.Code.Options.FindAll(option =>
                option is { IsConnector: true, Value: "kinesis" }
            )
        )
        {
            if (connector.Sibling("stream") is { } stream && IsRelease5OrLater(application))
            {
                application.Report(
                    Problems.KinesisStreamOption,
                    stream.Site,
                    "Since release 5.0, the connector 'kinesis' has no option 'stream'.",
                    "Write 'stream.arn' = 'arn:aws:kinesis:REGION:ACCOUNT:stream/NAME'. State that release 4 saved does not carry over."
                );
            }
        }
    }

    private static bool IsRelease5OrLater(Application application) =>
        application.ClassPath.Artifacts.FindAll(artifact =>
            artifact.Id.EndsWith("-kinesis", StringComparison.Ordinal)
            || artifact.Id.EndsWith("-kinesis-streams", StringComparison.Ordinal)
        )
            is [_, ..] known
            ? known.Exists(artifact =>
                Version.TryParse(artifact.Version.Split('-')[0], out var version)
                && version.Major >= 5
            )
            : application.ClassPath.Has(FactorySince5);
}
