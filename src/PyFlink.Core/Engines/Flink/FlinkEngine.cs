using NuGet.Frameworks;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Engines.Flink;

/// <summary>One release of Apache Flink. Its tables are read when first needed.</summary>
internal sealed class FlinkEngine(string release) : Engine(release)
{
    public const string CommonsCliRule = "the rule that keeps commons-cli out";

    // Beam imports pkg_resources, which newer setuptools lack: on Flink 1.x as it runs, and on
    // any Flink as it is built from source.
    private const string OldSetuptools = "setuptools<82";

    public override string Family => "Flink";

    public override string Version => Number.ToString();

    /// <summary>The path of its configuration, inside its distribution.</summary>
    public string ConfigFile => Facts["config_file"];

    public override EnginePackage Package
    {
        get
        {
            var package = $"apache-flink=={Release}";
            string[] requirements = Number.Major == 1 ? [package, OldSetuptools] : [package];
            return new("pyflink", "lib/flink-dist*.jar", requirements, Facts)
            {
                BuildConstraints = [OldSetuptools],
            };
        }
    }

    public override IReadOnlyList<RuntimePackage> PythonPackages =>
        field ??= Rows("flink-python-packages.tsv").ConvertAll(ReadPackage);

    public override IEnumerable<string> BuiltInConnectors =>
        Rows("flink-factories.tsv").Select(row => row["identifier"]).Append("s3");

    private Dictionary<string, string> Facts => Rows("flink-releases.tsv").Single();

    private HashSet<string> ProvidedArtifacts =>
        field ??= [
            .. Rows("flink-provided-artifacts.tsv")
                .Select(row => $"{row["group"]}:{row["artifact"]}"),
        ];

    public override bool Provides(string group, string artifact) =>
        ProvidedArtifacts.Contains($"{group}:{artifact}");

    /// <summary>
    /// A second commons-cli beside Flink's stops every Python job with a LinkageError.
    /// </summary>
    public override string? RuleAgainst(string entryName) =>
        entryName.StartsWith("org/apache/commons/cli/", StringComparison.Ordinal)
            ? CommonsCliRule
            : null;

    public override T? Nearest<T>(IEnumerable<T> candidates, Func<T, Version> builtFor)
        where T : class =>
        NuGetFrameworkUtility.GetNearest(candidates, Framework(Number), candidate =>
            Framework(builtFor(candidate))
        );

    public override Task<IReadOnlyList<ProvidedJar>> RestoreApiAsync(
        BuildContext context,
        CancellationToken cancellation
    ) => FlinkApi.RestoreAsync(context, cancellation);

    /// <summary>The rows of a table whose <c>flink</c> column covers this version.</summary>
    public List<Dictionary<string, string>> Rows(string table) =>
        VersionTable.Rows(table, "flink", Number);

    // Nothing built for one major version of Flink runs on another, so each is a framework of
    // its own. It is constructed, because NuGet parses "flink1.20" as version 1.200.
    private static NuGetFramework Framework(Version flink) => new($"Flink{flink.Major}x", flink);

    private RuntimePackage ReadPackage(Dictionary<string, string> row) =>
        new(
            Name: row["package"],
            Version: row["version"].Replace("{release}", Release, StringComparison.Ordinal),
            Owned: row["owned"] == "yes",
            Range: Setting.Clean(row["range"]),
            Imports: DataTable.Words(row["imports"])
        );
}
