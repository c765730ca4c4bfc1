using System.Text.RegularExpressions;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Platforms.ManagedFlink;
using PyFlink.Core.Resolution.Maven;
using PyFlink.Core.Resolution.Maven.Poms;

namespace PyFlink.Core.Frontends.Import;

/// <summary>Tells which Flink something was built for, and picks the runtime for it.</summary>
internal static partial class RuntimeChoice
{
    public static Version? BuiltFor(Pom pom)
    {
        var declared = pom.Properties()
            .Where(tag => tag.Name is "flink.version" or "flink.major.version")
            .Max(tag => NumberIn(tag.Text));
        var dependencies = pom.DeclaredDependencies.Concat(pom.DeclaredManagement);
        return declared ?? dependencies.Max(each => BuiltFor(each.Artifact));
    }

    public static Version? BuiltFor(Artifact artifact)
    {
        if (!artifact.Id.Contains("flink", StringComparison.Ordinal))
        {
            return null;
        }

        // Flink CDC has versions of its own, which look like Flink's.
        var isFlinks =
            artifact.Group is "org.apache.flink" or ""
            && artifact.Id.StartsWith("flink-", StringComparison.Ordinal)
            && !artifact.Id.Contains("-cdc", StringComparison.Ordinal);
        var number = NumberIn(artifact.Id) ?? (isFlinks ? NumberIn(artifact.Version) : null);

        // PyFlink began with 1.9, so a lower number is the jar's own.
        return number is { Major: 1, Minor: < 9 } ? null : number;
    }

    /// <param name="subject">What was searched for a version, as a sentence starts with it.</param>
    public static Target Nearest(
        Version? wanted,
        Location location,
        string subject,
        DiagnosticLog log
    )
    {
        var all = ServiceRuntimes.All();
        var target = wanted is null
            ? ServiceRuntimes.Default
            : all.Find(each => each.Engine.Number >= wanted) ?? all[^1];
        if (target.Engine.Number != wanted)
        {
            var cause = wanted is null
                ? $"{subject} does not say which Flink it is for."
                : $"The service has no Flink {wanted}.";
            var fix =
                $"FlinkVersion is {target.Engine.Version}: "
                + "check that it is your application's runtime.";
            log.Report(Problems.NotImported.At(location, cause, fix));
        }

        return target;
    }

    private static Version? NumberIn(string text) =>
        FlinkVersionIn().Match(text) is { Success: true } match ? new(match.Groups[1].Value) : null;

    /// <summary>The 1.20 of 1.20.0, 5.0.0-1.20 or iceberg-flink-runtime-1.20.</summary>
    [GeneratedRegex(@"(?:^|-|flink)([12]\.[0-9]{1,2})(?:\.[0-9]+|-bundle)?(?:-SNAPSHOT)?$")]
    private static partial Regex FlinkVersionIn();
}
