using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Engines.Spark;

/// <summary>One release of Apache Spark. Its tables are read when first needed.</summary>
internal sealed class SparkEngine(string release) : Engine(release)
{
    public override string Family => "Spark";

    public override string Version => Release;

    /// <summary>As artifact names carry it: 2.12.</summary>
    public string ScalaVersion => Facts["scala"];

    public override EnginePackage Package =>
        new("pyspark", "jars/spark-core_*.jar", [$"pyspark=={Release}"], Facts);

    public override IReadOnlyList<string> ForbiddenPackages => ["pyspark", "py4j"];

    private Dictionary<string, string> Facts =>
        field ??= VersionTable.Rows("spark-releases.tsv", "spark", Number).Single();

    private List<Dictionary<string, string>> Provided =>
        field ??= DataTable.Read("spark-provided-artifacts.tsv");

    public override bool Provides(string group, string artifact) =>
        Provided
            .Where(row => row["group"] == group)
            .SelectMany(row => DataTable.Words(row["artifact"]))
            .Any(pattern => Wildcard.IsMatch(pattern, artifact));
}
