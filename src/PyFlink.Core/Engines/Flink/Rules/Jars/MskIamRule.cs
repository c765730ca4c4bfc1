using PyFlink.Core.Analysis.Bundles;
using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Formats.Jvm;

namespace PyFlink.Core.Engines.Flink.Rules.Jars;

/// <summary>
/// The SQL Kafka jar renames Kafka's classes, and MSK's callback handler implements one of them.
/// </summary>
internal sealed class MskIamRule : IRule<Application>
{
    private const string Plain = "org/apache/kafka/";
    private const string Shaded = "org/apache/flink/kafka/shaded/" + Plain;
    private const string Interface = "common/security/auth/AuthenticateCallbackHandler";

    public void Check(Application application)
    {
        var classPath = application.ClassPath;
        var handler = classPath.Find("software.amazon.msk.auth.iam.IAMClientCallbackHandler");
        if (handler is null || !classPath.Has(Shaded + Interface))
        {
            return;
        }

        var connector = classPath.Find(
            "org.apache.flink.connector.kafka.source.KafkaSourceBuilder"
        );
        if (UsesPlainKafka(connector) == true || IsRelocated(handler))
        {
            return;
        }

        // Its settings often come from runtime properties, where no check sees them. Whoever adds
        // it means to use it.
        var isAskedFor = handler.Jar.Report?.OriginOf(handler.Entry) is not { IsNamed: false };
        var isNamedByCode = application.Code.Options.Exists(option =>
            option.Value == "AWS_MSK_IAM" || option.Value == handler.ClassName
        );
        var advice = application.Advice;
        application.Report(
            Problems.MskIamNotRelocated,
            handler.Location,
            "aws-msk-iam-auth is written for org.apache.kafka, "
                + "which the SQL Kafka jar has renamed, so it cannot load.",
            advice.Either(
                advice.AddConnector("msk-iam", "this line"),
                advice.Relocate(
                    "org.apache.kafka",
                    "org.apache.flink.kafka.shaded.org.apache.kafka"
                )
            ),
            isCertain: isAskedFor || isNamedByCode
        );
    }

    private static bool IsRelocated(JarEntry handler) =>
        UsesPlainKafka(handler) is { } isPlain ? !isPlain : IsRelocatedByBuild(handler.Jar);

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
