using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Resolution.Connectors;

namespace PyFlink.Core.Engines.Flink.Rules.Jars;

/// <summary>Each connector is built for the runtime's major version of Flink, and for no newer minor. An older minor is usual.</summary>
internal static class FlinkVersionCheck
{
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

    public static void Run(Application application)
    {
        var engine = application.Engine;
        var reported = new HashSet<string>();
        foreach (
            var artifact in application.ClassPath.Artifacts.FindAll(artifact =>
                artifact.Id.Contains("flink", StringComparison.Ordinal)
            )
        )
        {
            // What a connector brings with it is built for the same Flink, and is no further fault.
            if (
                BuiltFor(artifact) is not { } flink
                || engine.Provides("org.apache.flink", artifact.Id)
                || !reported.Add($"{artifact.Location} {flink}")
            )
            {
                continue;
            }

            if (flink.Major != engine.Number.Major || flink > engine.Number)
            {
                application.Report(
                    (
                        flink.Major == engine.Number.Major
                            ? Problems.ConnectorForNewerFlink
                            : Problems.ConnectorForOtherFlink
                    ).At(
                        artifact.Location,
                        $"{artifact} is built for Flink {flink}, and the runtime is {engine.Name}.",
                        Remedy(application, artifact)
                    )
                );
            }
            else if (
                artifact.Id.Contains("connector-kinesis", StringComparison.Ordinal)
                && Version.TryParse(artifact.Version, out var own)
                && own < new Version(1, 15, 2)
            )
            {
                application.Report(
                    Problems.ConnectorForOtherFlink.At(
                        artifact.Location,
                        $"The service refuses a Kinesis connector older than 1.15.2, such as {artifact}.",
                        Remedy(application, artifact)
                    )
                );
            }
        }
    }

    /// <summary>
    /// From the end of the version (3.4.0-1.20), the artifact's name (hudi-flink1.20-bundle), or the whole version (1.15.4).
    /// </summary>
    internal static Version? BuiltFor(JarArtifact artifact)
    {
        if (artifact.Id.StartsWith("flink-shaded", StringComparison.Ordinal))
        {
            return null;
        }

        var version = artifact.Version.Replace("-SNAPSHOT", "", StringComparison.Ordinal);
        var suffix = version.Split('-') is [_, .., var last] ? last : "";
        var inName = artifact
            .Id[(artifact.Id.IndexOf("flink", StringComparison.Ordinal) + "flink".Length)..]
            .Split('-')
            .Select(part => part.Split('_')[0]);
        var isOwnModule =
            artifact.Group is "org.apache.flink" or ""
            && artifact.Id.StartsWith("flink-", StringComparison.Ordinal)
            && Array.Exists(ModuleMarks, mark =>
                artifact.Id.Contains(mark, StringComparison.Ordinal)
            )
            && !artifact.Id.Contains("cdc", StringComparison.Ordinal);
        return inName
            .Prepend(suffix)
            .Append(
                isOwnModule && suffix.Length == 0
                    ? string.Join('.', version.Split('.').Take(2))
                    : ""
            )
            .Select(text =>
                Version.TryParse(text, out var flink)
                && flink
                    is { Major: 1, Minor: >= 9, Build: < 0 }
                        or { Major: 2, Minor: < 10, Build: < 0 }
                    ? flink
                    : null
            )
            .FirstOrDefault(flink => flink is not null);
    }

    private static string Remedy(Application application, JarArtifact artifact)
    {
        var words = artifact.Id.Split('-', '_');
        var usual = Connector.All().FindLast(connector => words.Contains(connector.Name));
        var other = application.Advice.Either(
            "change FlinkVersion",
            "name the right runtime with --flink"
        );
        var shortForm = application.Advice.Either(
            $""", which <FlinkConnector Include="{usual?.Name}" /> stands for""",
            ""
        );
        return usual?.ReleaseFor(application.Engine) is { } release
            ? $"Use {release.Artifacts[0]}{shortForm}, or {other}."
            : $"Use its release for {application.Engine.Name}, or {other}.";
    }
}
