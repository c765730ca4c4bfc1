using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Resolution.Connectors;

namespace PyFlink.Core.Engines.Flink.Rules.Jars;

/// <summary>
/// Some connectors need Hadoop without bringing it, and the runtime has none that they can see.
/// </summary>
internal sealed class HadoopRule : IRule<Application>
{
    private static readonly Dependent[] Dependents =
    [
        new("parquet", "org.apache.flink.formats.parquet.ParquetFileFormatFactory"),
        new("orc", "org.apache.flink.orc.OrcFileFormatFactory"),
        new("iceberg", IcebergRule.CatalogFactory),
        new("hudi", "org.apache.hudi.table.HoodieTableFactory"),
    ];

    public static bool HasHadoop(ClassPath classPath) =>
        classPath.Has("org.apache.hadoop.conf.Configuration")
        || classPath.Any(name =>
            name.EndsWith("hadoop/conf/Configuration.class", StringComparison.Ordinal)
        );

    public void Check(Application application)
    {
        var classPath = application.ClassPath;
        foreach (var (name, marker) in Dependents)
        {
            if (classPath.Find(marker) is { } entry && !HasHadoop(classPath))
            {
                var source = entry.Artifact ?? $"The jar's {name}";
                application.Report(
                    Problems.MissingHadoop,
                    entry.Location,
                    $"{source} needs Hadoop's classes, "
                        + "which are in neither the jar nor the runtime.",
                    Remedy(application, name),
                    isCertain: IsUsed(application.Code, name)
                );
            }
        }
    }

    private static bool IsUsed(ApplicationCode code, string name) =>
        code.UseOf(name) is not null
        || code.Imports.Any(import => import.Module == "pyflink.datastream.formats." + name);

    private static string Remedy(Application application, string name)
    {
        var advice = application.Advice;
        return Connector.Named(name)?.ReleaseFor(application.Engine) is null
            ? "Add org.apache.hadoop:hadoop-client-api and hadoop-client-runtime."
            : advice.AddConnector(name, advice.Either("this line", "what it has"));
    }

    /// <param name="Class">One that shows that the jar has the connector.</param>
    private sealed record Dependent(string Identifier, string Class);
}
