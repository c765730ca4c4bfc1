using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Resolution.Connectors;

namespace PyFlink.Core.Engines.Flink.Rules.Jars;

/// <summary>Some connectors need Hadoop without bringing it, and the runtime has none that they can see.</summary>
internal static class HadoopCheck
{
    private static readonly Dependent[] Dependents =
    [
        new("parquet", "org.apache.flink.formats.parquet.ParquetFileFormatFactory"),
        new("orc", "org.apache.flink.orc.OrcFileFormatFactory"),
        new("iceberg", IcebergCheck.CatalogFactory),
        new("hudi", "org.apache.hudi.table.HoodieTableFactory"),
    ];

    public static bool HasHadoop(ClassPath classPath) =>
        classPath.Has("org.apache.hadoop.conf.Configuration")
        || classPath
            .Where(name =>
                name.EndsWith("hadoop/conf/Configuration.class", StringComparison.Ordinal)
            )
            .Any();

    public static void Run(Application application)
    {
        foreach (var (name, marker) in Dependents)
        {
            if (
                application.ClassPath.Find(marker) is { } entry
                && !HasHadoop(application.ClassPath)
            )
            {
                var isUsed =
                    application.Code.UseOf(name) is not null
                    || application.Code.Modules.Any(module =>
                        module.Script.Imports.Exists(import =>
                            import.Module == "pyflink.datastream.formats." + name
                        )
                    );
                application.Report(
                    Problems
                        .MissingHadoop.At(
                            entry.Location,
                            $"{entry.Artifact ?? $"The jar's {name}"} needs Hadoop's classes, which are in neither the jar nor the runtime.",
                            Connector.Named(name)?.ReleaseFor(application.Engine) is not null
                                ? application.Advice.AddConnector(
                                    name,
                                    application.Advice.Either("this line", "what it has")
                                )
                                : "Add org.apache.hadoop:hadoop-client-api and hadoop-client-runtime."
                        )
                        .CertainIf(isUsed)
                );
            }
        }
    }

    /// <param name="Class">One that shows that the jar has the connector.</param>
    private sealed record Dependent(string Identifier, string Class);
}
