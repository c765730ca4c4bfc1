using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Formats.Jvm;

namespace PyFlink.Core.Engines.Flink.Rules.Jars;

/// <summary>The SQL Kafka jar renames Kafka's classes, and MSK's callback handler implements one of them.</summary>
internal static class MskIamCheck
{
    private const string Plain = "org/apache/kafka/";
    private const string Shaded = "org/apache/flink/kafka/shaded/" + Plain;
    private const string Interface = "common/security/auth/AuthenticateCallbackHandler";

    public static void Run(Application application)
    {
        var classPath = application.ClassPath;
        if (
            classPath.Find("software.amazon.msk.auth.iam.IAMClientCallbackHandler")
                is not { } handler
            || !classPath.Has(Shaded + Interface)
            || UsesPlainKafka(
                classPath.Find("org.apache.flink.connector.kafka.source.KafkaSourceBuilder")
            ) == true
        )
        {
            return;
        }

        if (UsesPlainKafka(handler) ?? !IsRelocatedByBuild(handler.Jar))
        {
            // Its settings often come from runtime properties, where no check sees them. Whoever adds it means to use it.
            var isUsed =
                handler.Jar.Report?.OriginOf(handler.Entry) is not { IsNamed: false }
                || application.Code.Options.Exists(option =>
                    option.Value == "AWS_MSK_IAM" || option.Value == handler.ClassName
                );
            application.Report(
                Problems
                    .MskIamNotRelocated.At(
                        handler.Location,
                        "aws-msk-iam-auth is written for org.apache.kafka, which the SQL Kafka jar has renamed, so it cannot load.",
                        application.Advice.Either(
                            application.Advice.AddConnector("msk-iam", "this line"),
                            application.Advice.Relocate(
                                "org.apache.kafka",
                                "org.apache.flink.kafka.shaded.org.apache.kafka"
                            )
                        )
                    )
                    .CertainIf(isUsed)
            );
        }
    }

    /// <summary>A jar that one of our builds made was judged by that build.</summary>
    private static bool IsRelocatedByBuild(LoadedJar jar) =>
        jar.Report is { } report
            ? report.Relocator.Path(Plain + Interface) == Shaded + Interface
            : JarManifest.Read(jar.Reader)["Created-By"] == Product.Name;

    /// <returns>Null when the class does not tell.</returns>
    private static bool? UsesPlainKafka(JarEntry? entry) =>
        entry
            ?.References()
            .FirstOrDefault(name => name.Contains(Plain, StringComparison.Ordinal))
            ?.StartsWith(Plain, StringComparison.Ordinal);
}
