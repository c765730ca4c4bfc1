using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Engines.Spark;

/// <summary>A runtime of OCI Data Flow.</summary>
/// <param name="ScalaVersion">As artifact names carry it: 2.12.</param>
internal sealed record SparkRuntime(string Version, Version PythonVersion, string JavaFullVersion, string ScalaVersion)
    : Runtime(Version, PythonVersion, JavaFullVersion)
{
    private readonly List<Dictionary<string, string>> _provided = DataTable.Read("spark-provided-artifacts.tsv");

    public override string Name => $"Spark {Version}";

    public override IReadOnlyList<string> ForbiddenPackages => ["pyspark", "py4j"];

    public override string MountPath => "/opt/dataflow/";

    /// <summary>Newest first.</summary>
    public static List<SparkRuntime> All() =>
        DataTable.Read("spark-runtimes.tsv").ConvertAll(row =>
            new SparkRuntime(row["spark"], new(row["python"]), row["java"], row["scala"]));

    /// <summary>Understands 3.5.0 and 3.5. There is no default: the archive fits only the version that it was built for.</summary>
    public static SparkRuntime Read(Setting setting)
    {
        var all = All();
        return all.Find(runtime => runtime.Version == setting.Text || new Version(runtime.Version).ToString(2) == setting.Text)
            ?? throw Problems.UnknownRuntime.Exception(setting.Location,
                setting.Text is null
                    ? $"{setting.Name} is not set."
                    : $"{setting.Name} '{setting.Text}' is not a runtime of OCI Data Flow.",
                $"Set it to {Spelling.List(all.Select(runtime => runtime.Version), "or")}.");
    }

    public override bool Provides(string group, string artifact) =>
        _provided.Exists(row =>
            row["group"] == group && DataTable.Words(row["artifact"]).Any(pattern => Wildcard.IsMatch(pattern, artifact)));

    public bool Equals(SparkRuntime? other) => Version == other?.Version;

    public override int GetHashCode() => Version.GetHashCode(StringComparison.Ordinal);
}
