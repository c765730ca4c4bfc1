using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Resolution.Connectors;

namespace PyFlink.Core.Engines.Flink.Rules.Jars;

/// <param name="Flink">The version that it is built for.</param>
internal sealed record BuiltConnector(JarArtifact Artifact, Version Flink);

/// <summary>
/// Each connector is built for the runtime's major version of Flink, and for no newer minor. An
/// older minor is usual.
/// </summary>
internal sealed class FlinkVersionRule : IRule<Application>
{
    private const string Flink = "flink";

    /// <summary>In the names of those of Flink's own modules that carry its version.</summary>
    private static readonly string[] ModuleMarks =
    [
        "-connector-",
        "-avro",
        "-parquet",
        "-orc",
        "-protobuf",
        "-fs",
        "-cep",
    ];

    public void Check(Application application)
    {
        var engine = application.Engine;
        foreach (var (artifact, flink) in Connectors(application))
        {
            if (!Fits(flink, engine))
            {
                var isSameMajor = flink.Major == engine.Number.Major;
                application.Report(
                    isSameMajor ? Problems.ConnectorForNewerFlink : Problems.ConnectorForOtherFlink,
                    artifact.Location,
                    $"{artifact} is built for Flink {flink}, and the runtime is {engine.Name}.",
                    Remedy(application, artifact)
                );
            }
        }
    }

    public static bool Fits(Version flink, FlinkEngine engine) =>
        flink.Major == engine.Number.Major && flink <= engine.Number;

    /// <summary>What a connector brings along for the same Flink is left out.</summary>
    public static IEnumerable<BuiltConnector> Connectors(Application application)
    {
        var seen = new HashSet<string>();
        foreach (var artifact in application.ClassPath.Artifacts)
        {
            var isForFlink = artifact.Id.Contains(Flink, StringComparison.Ordinal);
            if (!isForFlink || BuiltFor(artifact) is not { } flink)
            {
                continue;
            }

            var isProvided = application.Engine.Provides("org.apache.flink", artifact.Id);
            if (!isProvided && seen.Add($"{artifact.Location} {flink}"))
            {
                yield return new(artifact, flink);
            }
        }
    }

    /// <summary>
    /// From the end of the version (3.4.0-1.20), the artifact's name (hudi-flink1.20-bundle), or
    /// the whole version (1.15.4).
    /// </summary>
    public static Version? BuiltFor(JarArtifact artifact)
    {
        if (artifact.Id.StartsWith("flink-shaded", StringComparison.Ordinal))
        {
            return null;
        }

        var version = artifact.Version.Replace("-SNAPSHOT", "", StringComparison.Ordinal);
        var suffix = version.Split('-') is [_, .., var last] ? last : "";
        var afterFlink = artifact.Id.IndexOf(Flink, StringComparison.Ordinal) + Flink.Length;
        var inName = artifact.Id[afterFlink..].Split('-').Select(part => part.Split('_')[0]);
        List<string> candidates = [suffix, .. inName];
        if (suffix.Length == 0 && IsFlinksOwnModule(artifact))
        {
            candidates.Add(string.Join('.', version.Split('.').Take(2)));
        }

        return candidates.Select(AsFlinkVersion).FirstOrDefault(flink => flink is not null);
    }

    public static string Remedy(Application application, JarArtifact artifact)
    {
        var advice = application.Advice;
        var words = artifact.Id.Split('-', '_');
        var usual = Connector.All().FindLast(connector => words.Contains(connector.Name));
        var other = advice.Either("change FlinkVersion", "name the right runtime with --flink");
        if (usual?.ReleaseFor(application.Engine) is not { } release)
        {
            return $"Use its release for {application.Engine.Name}, or {other}.";
        }

        var shortForm = $""", which <FlinkConnector Include="{usual.Name}" /> stands for""";
        return $"Use {release.Artifacts[0]}{advice.Either(shortForm, "")}, or {other}.";
    }

    private static bool IsFlinksOwnModule(JarArtifact artifact) =>
        artifact.Group is "org.apache.flink" or ""
        && artifact.Id.StartsWith("flink-", StringComparison.Ordinal)
        && Array.Exists(ModuleMarks, mark => artifact.Id.Contains(mark, StringComparison.Ordinal))
        && !artifact.Id.Contains("cdc", StringComparison.Ordinal);

    private static Version? AsFlinkVersion(string text)
    {
        var hasTwoParts = Version.TryParse(text, out var version) && version.Build < 0;
        var isPlausible = version is { Major: 1, Minor: >= 9 } or { Major: 2, Minor: < 10 };
        return hasTwoParts && isPlausible ? version : null;
    }
}
