using PyFlink.Core.Analysis.Bundles;
using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Formats.Jvm;

namespace PyFlink.Core.Engines.Flink.Rules.Jars;

/// <summary>
/// What Iceberg needs beside Hadoop: a <c>HadoopUtils</c> of its own, and for Glue and S3 the AWS
/// SDK.
/// </summary>
internal sealed class IcebergRule : IRule<Application>
{
    public const string CatalogFactory = "org.apache.iceberg.flink.FlinkCatalogFactory";

    private const string HadoopUtils = "org.apache.flink.runtime.util.HadoopUtils";

    private static readonly Dictionary<string, string> AwsClients = new()
    {
        ["org.apache.iceberg.aws.glue.GlueCatalog"] =
            "software.amazon.awssdk.services.glue.GlueClient",
        ["org.apache.iceberg.aws.s3.S3FileIO"] = "software.amazon.awssdk.services.s3.S3Client",
    };

    public void Check(Application application)
    {
        var classPath = application.ClassPath;
        var advice = application.Advice;
        if (classPath.Find(CatalogFactory) is not { } factory)
        {
            return;
        }

        if (HadoopRule.HasHadoop(classPath) && !HasOwnHadoopUtils(classPath, factory))
        {
            var relocate = advice.Relocate(HadoopUtils, "shaded." + HadoopUtils);
            application.Report(
                Problems.IncompleteIceberg,
                factory.Location,
                $"Iceberg calls {HadoopUtils}. Under that name it loads from the runtime, "
                    + "where it cannot see the jar's Hadoop.",
                advice.Either(
                    advice.AddConnector("iceberg", "this line"),
                    $"Merge flink-hadoop-fs into the jar. {relocate}"
                ),
                isCertain: application.Code.UseOf("iceberg") is not null
            );
        }

        bool LacksClient(Option option) =>
            AwsClients.TryGetValue(option.Value ?? "", out var client)
            && classPath.FindRelocated(client) is null;
        if (application.Code.Options.Find(LacksClient) is { } use)
        {
            application.Report(
                Problems.IncompleteIceberg,
                use.Site,
                $"{use.Value} needs the AWS SDK, which is not in the jar.",
                advice.Either(
                    advice.AddConnector("iceberg-aws"),
                    "Merge org.apache.iceberg:iceberg-aws-bundle into the jar."
                )
            );
        }
    }

    private static bool HasOwnHadoopUtils(ClassPath classPath, JarEntry factory)
    {
        var original = ClassFile.EntryOf(HadoopUtils);
        var called = factory
            .References()
            .FirstOrDefault(name => name.EndsWith("/HadoopUtils", StringComparison.Ordinal));
        if (called is not null)
        {
            return ClassFile.EntryOf(called) != original && classPath.Has(called);
        }

        return classPath.Any(name =>
            name.EndsWith("/HadoopUtils.class", StringComparison.Ordinal)
            && name != original
            && !name.StartsWith("org/apache/flink/fs/", StringComparison.Ordinal)
        );
    }
}
