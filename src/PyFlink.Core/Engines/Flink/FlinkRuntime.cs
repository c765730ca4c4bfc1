using NuGet.Frameworks;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Engines.Flink;

/// <summary>A runtime of Managed Service for Apache Flink. Its tables are read when first needed.</summary>
/// <param name="Release">The service's patch version.</param>
/// <param name="OldestPython">The oldest Python that this release of PyFlink installs on.</param>
internal sealed record FlinkRuntime(string Version, Version PythonVersion, string JavaFullVersion, string Release, Version OldestPython,
    string ConfigFile)
    : Runtime(Version, PythonVersion, JavaFullVersion)
{
    public const string DefaultVersion = "1.20";

    public override string Name => $"Flink {Version}";

    /// <summary>Major and minor.</summary>
    public Version Number => new(Version);

    /// <summary>The service's name for it: FLINK-1_20.</summary>
    public string Environment => $"FLINK-{Version.Replace('.', '_')}";

    public override IReadOnlyList<RuntimePackage> PythonPackages => field ??= Rows("flink-python-packages.tsv").ConvertAll(row =>
        new RuntimePackage(row["package"], row["version"], row["owned"] == "yes", Setting.Clean(row["range"]),
            DataTable.Words(row["imports"])));

    private HashSet<string> ProvidedArtifacts =>
        field ??= [.. Rows("flink-provided-artifacts.tsv").Select(row => $"{row["group"]}:{row["artifact"]}")];

    /// <summary>Oldest first.</summary>
    public static List<FlinkRuntime> All() => DataTable.Read("flink-runtimes.tsv").ConvertAll(row =>
        new FlinkRuntime(row["flink"], new(row["python"]), row["java"], row["release"], new(row["requires_python"]), row["config_file"]));

    /// <summary>Understands 1.20, 1.20.0 and FLINK-1_20.</summary>
    public static FlinkRuntime Read(Setting setting)
    {
        var text = setting.Text ?? DefaultVersion;
        var digits = (text.StartsWith("flink", StringComparison.OrdinalIgnoreCase) ? text[5..].TrimStart('-', ' ') : text)
            .Replace('_', '.');
        var all = All();
        var version = System.Version.TryParse(digits, out var number) ? number.ToString(2) : null;
        return all.Find(runtime => runtime.Version == version) ?? throw Problems.UnknownRuntime.Exception(setting.Location,
            $"{setting.Name} '{text}' is not a runtime of Managed Service for Apache Flink.",
            $"Write {Spelling.List(all.Select(runtime => runtime.Version), "or")}.");
    }

    public override bool Provides(string group, string artifact) => ProvidedArtifacts.Contains($"{group}:{artifact}");

    /// <summary>Of things that are each built for some Flink version, the nearest that runs on this one, or null.</summary>
    public T? Nearest<T>(IEnumerable<T> candidates, Func<T, Version> builtFor) where T : class =>
        NuGetFrameworkUtility.GetNearest(candidates, Framework(Number), candidate => Framework(builtFor(candidate)));

    /// <summary>The rows of a table whose <c>flink</c> column is <c>*</c> or lists this version.</summary>
    public List<Dictionary<string, string>> Rows(string table) =>
        DataTable.Read(table).FindAll(row => row["flink"] == "*" || DataTable.Words(row["flink"]).Contains(Version));

    public bool Equals(FlinkRuntime? other) => Version == other?.Version;

    public override int GetHashCode() => Version.GetHashCode(StringComparison.Ordinal);

    // Nothing built for one major version of Flink runs on another, so each is a framework of its own.
    // It is constructed, because NuGet parses "flink1.20" as version 1.200.
    private static NuGetFramework Framework(Version flink) => new($"Flink{flink.Major}x", flink);
}
