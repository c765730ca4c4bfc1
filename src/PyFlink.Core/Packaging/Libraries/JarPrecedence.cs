using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Resolution.Connectors;
using PyFlink.Core.Resolution.Maven;
using PyFlink.Core.Resolution.Maven.Versions;

namespace PyFlink.Core.Packaging.Libraries;

/// <summary>
/// Decides among what libraries and the application say of one artifact, connector or shading rule. The application wins;
/// between libraries the highest version does, or else the first library.
/// </summary>
internal sealed class JarPrecedence(Project project, DiagnosticLog log)
{
    private readonly ILookup<string, ProjectItem> _own = project
        .Items(LibraryManifest.Kinds)
        .Concat(ConnectorExpansion.Expand(project, new()))
        .ToLookup(Subject);

    public IEnumerable<ProjectItem> Apply(List<ProjectItem> brought) =>
        brought.GroupBy(Subject).SelectMany(rivals => Decide(rivals.Key, [.. rivals]));

    /// <summary>What two items must share to be about the same thing.</summary>
    private static string Subject(ProjectItem item) =>
        item.Kind switch
        {
            "MavenReference" or "MavenVersion" or "MavenBom" =>
                $"{item.Kind} {ArtifactOf(item).Key}",
            "FlinkConnector" =>
                $"{item.Kind} {Connector.Named(item.Include.Trim())?.Name ?? item.Include}",
            "JarMerge" => $"{item.Kind} {item["Entries"].Text}",
            "JarFilter" =>
                $"{item.Kind} {item.Include} {item["Artifacts"].Text} {item["Includes"].Text} {item["Excludes"].Text}",
            _ => $"{item.Kind} {item.Include.Trim()}",
        };

    private static Artifact ArtifactOf(ProjectItem item)
    {
        var named = Artifact.Parse(item.Include, item.Location);
        return Artifact.Of(
            named.Group,
            named.Id,
            item["Version"].Text ?? named.Version,
            item["Type"].Text?.ToLowerInvariant() ?? named.Type,
            item["Classifier"].Text ?? named.Classifier
        );
    }

    /// <summary>A version or a range, or "" when the item states neither.</summary>
    private static string VersionOf(ProjectItem item) =>
        item.Kind.StartsWith("Maven", StringComparison.Ordinal)
            ? ArtifactOf(item).Version
            : item["Version"].Text ?? "";

    private static bool IsRange(string version) => version is ['[' or '(', ..];

    /// <summary>Whether the version is too old for what was asked, or outside its range.</summary>
    private static bool FallsShort(string version, string asked) =>
        version.Length > 0
        && asked.Length > 0
        && !IsRange(version)
        && (
            VersionRange.Parse(asked) is { } range
                ? !range.Contains(new(version))
                : MavenVersion.Compare(new(version), new(asked)) < 0
        );

    private static string Describe(ProjectItem item) =>
        string.Join(
                ' ',
                LibraryManifest
                    .Settings(item)
                    .Where(setting => setting.Name != "Version")
                    .Select(setting => $"{setting.Name}=\"{setting.Text}\"")
                    .Prepend(VersionOf(item))
            )
            .Trim();

    private static string Name(ProjectItem item) =>
        string.Join(':', item.Include.Split(':').Take(2));

    private IEnumerable<ProjectItem> Decide(string subject, List<ProjectItem> rivals)
    {
        if (_own[subject].FirstOrDefault() is { } own)
        {
            ReportOverride(own, rivals);
            return [];
        }

        // A reference that is only compiled against must not keep another library's out of the jar.
        var bundled = rivals.FindAll(item =>
            !Scopes.Provided.Equals(item["Scope"].Text, StringComparison.OrdinalIgnoreCase)
        );
        var candidates = bundled.Count > 0 ? bundled : rivals;
        var chosen = candidates.Aggregate(
            (best, next) => Beats(VersionOf(next), VersionOf(best)) ? next : best
        );

        // The references of a project keep their versions whatever it manages, and the libraries' are about to become such.
        if (
            chosen.Kind == ItemKinds.MavenReference
            && _own[Subject(chosen with { Kind = "MavenVersion" })].FirstOrDefault() is { } managed
            && VersionOf(managed) is [_, ..] version
        )
        {
            ReportOverride(managed, rivals);
            var artifact = ArtifactOf(chosen);
            var unversioned = chosen with { Include = artifact.Name };
            return
            [
                unversioned
                    .With("Version", version)
                    .With("Type", artifact.Type)
                    .With("Classifier", artifact.Classifier),
            ];
        }

        if (candidates.Find(other => !Accepts(other, chosen)) is { } loser)
        {
            log.Report(
                Problems.LibrariesDisagree.At(
                    loser.Location,
                    $"For the {chosen.Kind} '{Name(chosen)}', {loser[LibraryArchive.Source].Text} asks for {Describe(loser)} "
                        + $"and {chosen[LibraryArchive.Source].Text} for {Describe(chosen)}, which is used.",
                    $"To decide it yourself, add that {chosen.Kind} to this project."
                )
            );
        }

        return [chosen];
    }

    /// <summary>One version beats a range, a range beats nothing, and a higher version beats a lower.</summary>
    private static bool Beats(string version, string other) =>
        version.Length > 0
        && (
            other.Length == 0
            || (!IsRange(version) && (IsRange(other) || FallsShort(other, version)))
        );

    private static bool Accepts(ProjectItem asked, ProjectItem chosen)
    {
        var (wanted, version) = (VersionOf(asked), VersionOf(chosen));
        return asked.Kind is "Relocation" or "JarMerge"
            ? Describe(asked) == Describe(chosen)
            : wanted.Length == 0
                || wanted == version
                || (IsRange(wanted) && !IsRange(version) && !FallsShort(version, wanted));
    }

    private void ReportOverride(ProjectItem own, List<ProjectItem> rivals)
    {
        if (rivals.Find(item => FallsShort(VersionOf(own), VersionOf(item))) is { } asked)
        {
            log.Report(
                Problems.LibraryVersionOverridden.At(
                    own.Location,
                    $"{Name(own)} {VersionOf(own)} is used, although {asked[LibraryArchive.Source].Text} asks for {VersionOf(asked)}.",
                    "Choose the library's version or a later one, or test that it works with this one."
                )
            );
        }
    }
}
