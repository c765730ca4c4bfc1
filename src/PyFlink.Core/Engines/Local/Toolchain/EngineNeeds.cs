using System.Globalization;
using PyFlink.Core.Engines.Flink;
using PyFlink.Core.Engines.Spark;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Resolution.Python.Resolving;

namespace PyFlink.Core.Engines.Local.Toolchain;

/// <summary>What an engine asks of this machine: all that differs for Flink and Spark.</summary>
/// <param name="Engine">"Flink" or "Spark".</param>
/// <param name="Release">The service's, with three parts.</param>
/// <param name="Requirements">What its environment holds, the engine's package first.</param>
/// <param name="Pythons">The minor versions of Python 3 that it runs on, the best first.</param>
/// <param name="Javas">The feature releases of Java that it runs on, oldest first.</param>
/// <param name="ReleaseIn">The release of this engine that an interpreter has, or null.</param>
internal sealed record EngineNeeds(
    string Engine,
    string Release,
    IReadOnlyList<string> Requirements,
    IReadOnlyList<int> Pythons,
    IReadOnlyList<int> Javas,
    Func<LocalPython, string?> ReleaseIn)
{
    // Beam imports pkg_resources, which newer setuptools lack: on Flink 1.x as it runs, and on
    // any Flink as it is built from source.
    private const string OldSetuptools = "setuptools<82";

    /// <summary>Limits on the tools that build an sdist.</summary>
    public IReadOnlyList<string> BuildConstraints { get; private init; } = [];

    /// <summary>Such as "PyFlink 1.20.5".</summary>
    public string Name => $"Py{Engine} {Release}";

    public static EngineNeeds Of(Target target) => target.Runtime switch
    {
        SparkRuntime spark => OfSpark(spark, target),
        var flink => OfFlink((FlinkRuntime)flink, target),
    };

    /// <summary>Whether the interpreter has this engine at the same major version.</summary>
    public bool IsServedBy(LocalPython python) =>
        ReleaseIn(python)?.Split('.')[0] == Release.Split('.')[0];

    private static EngineNeeds OfFlink(FlinkRuntime flink, Target target)
    {
        var row = flink.Rows("flink-runtimes.tsv")[0];
        var package = $"apache-flink=={flink.Release}";
        string[] requirements = flink.Number.Major == 1 ? [package, OldSetuptools] : [package];
        var pythons = PythonsFor(target, flink.OldestPython, flink.PythonVersion);
        var javas = JavasFor(target, row["newest_java"]);
        return new("Flink", flink.Release, requirements, pythons, javas, each => each.FlinkRelease)
        {
            BuildConstraints = [OldSetuptools],
        };
    }

    private static EngineNeeds OfSpark(SparkRuntime spark, Target target)
    {
        var row = DataTable.Read("spark-runtimes.tsv").Single(row => row["spark"] == spark.Version);
        string[] requirements = [$"pyspark=={spark.Version}"];
        var pythons = PythonsFor(target, new(row["requires_python"]), new(row["newest_python"]));
        var javas = JavasFor(target, row["newest_java"]);
        return new("Spark", spark.Version, requirements, pythons, javas, each => each.SparkRelease);
    }

    private static int[] PythonsFor(Target target, Version oldest, Version newest)
    {
        var wanted = target.PythonVersion.Minor;
        var others = Between(oldest.Minor, Math.Max(newest.Minor, wanted)).Reverse();
        return [.. others.Prepend(wanted).Distinct()];
    }

    /// <summary>The jar may hold classes for the target's Java, so no older one will do.</summary>
    private static int[] JavasFor(Target target, string newest)
    {
        var last = int.Parse(newest, CultureInfo.InvariantCulture);
        return [.. Between(target.JavaVersion, Math.Max(target.JavaVersion, last))];
    }

    private static IEnumerable<int> Between(int first, int last) =>
        Enumerable.Range(first, Math.Max(0, last - first + 1));
}
