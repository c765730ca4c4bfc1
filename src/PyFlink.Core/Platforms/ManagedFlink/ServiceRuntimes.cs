using PyFlink.Core.Engines.Flink;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Platforms.ManagedFlink;

/// <summary>The runtimes that the service offers.</summary>
internal static class ServiceRuntimes
{
    public static Target Default => Named(FlinkProperties.FlinkVersion.Default!);

    /// <summary>Oldest first.</summary>
    public static List<Target> All() =>
        Target.ReadAll("managed-flink-runtimes.tsv", release => new FlinkEngine(release));

    public static Target Named(string version) =>
        All().Single(runtime => runtime.Engine.Version == version);

    /// <summary>Understands 1.20, 1.20.0 and FLINK-1_20.</summary>
    public static Target Read(Setting setting)
    {
        var all = All();
        var wanted = NumberIn(setting.Text ?? "");
        return all.Find(runtime => runtime.Engine.Version == wanted)
            ?? throw Problems.UnknownRuntime.Exception(
                setting.Location,
                $"{setting.Name} '{setting.Text}' is not a runtime of "
                    + "Managed Service for Apache Flink.",
                $"Write {Wording.List(all.Select(runtime => runtime.Engine.Version), "or")}."
            );
    }

    /// <summary>The API's <c>RuntimeEnvironment</c>: FLINK-1_20.</summary>
    public static string EnvironmentOf(Engine flink) => $"FLINK-{flink.Version.Replace('.', '_')}";

    private static string? NumberIn(string text)
    {
        const string Prefix = "flink";
        var digits = text.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase)
            ? text[Prefix.Length..].TrimStart('-', ' ')
            : text;
        return Version.TryParse(digits.Replace('_', '.'), out var number)
            ? number.ToString(2)
            : null;
    }
}
