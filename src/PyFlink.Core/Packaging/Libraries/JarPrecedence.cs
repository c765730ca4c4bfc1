using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Resolution.Connectors;
using PyFlink.Core.Resolution.Maven;
using PyFlink.Core.Resolution.Maven.Versions;

namespace PyFlink.Core.Packaging.Libraries;

/// <summary>
/// Decides among what libraries and the application say of one artifact, connector or shading rule.
/// The application wins; between libraries the highest version does, or else the first library.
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
    private static string Subject(ProjectItem item) => $"{item.Kind} {SubjectWithinKind(item)}";

    private static string? SubjectWithinKind(ProjectItem item)
    {
        if (IsMaven(item))
        {
            return MavenRequest.ArtifactOf(item).Key;
        }

        if (item.Kind == ItemKinds.FlinkConnector)
        {
            return Connector.Named(item.Include.Trim())?.Name ?? item.Include;
        }

        if (item.Kind == ItemKinds.JarFilter)
        {
            var patterns = $"{item["Includes"].Text} {item["Excludes"].Text}";
            return $"{item.Include} {item["Artifacts"].Text} {patterns}";
        }

        return item.Kind == ItemKinds.JarMerge ? item["Entries"].Text : item.Include.Trim();
    }

    private static bool IsMaven(ProjectItem item) => MavenRequest.Kinds.Contains(item.Kind);

    /// <summary>A version or a range, or "" when the item states neither.</summary>
    private static string VersionOf(ProjectItem item) =>
        IsMaven(item) ? MavenRequest.ArtifactOf(item).Version : item.Text("Version");

    private static bool IsRange(string version) => version is ['[' or '(', ..];

    /// <summary>Whether the version is too old for what was asked, or outside its range.</summary>
    private static bool FallsShort(string version, string asked)
    {
        if (version.Length == 0 || asked.Length == 0 || IsRange(version))
        {
            return false;
        }

        return VersionRange.Parse(asked) is { } range
            ? !range.Contains(new(version))
            : MavenVersion.Compare(new(version), new(asked)) < 0;
    }

    private static string Describe(ProjectItem item)
    {
        var settings = LibraryManifest.Settings(item).Where(setting => setting.Name != "Version");
        var attributes = settings.Select(setting => $"{setting.Name}=\"{setting.Text}\"");
        return string.Join(' ', attributes.Prepend(VersionOf(item))).Trim();
    }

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

        // The references of a project keep their versions whatever it manages, and the libraries'
        // are about to become such.
        if (ManagementOf(chosen) is { } managed)
        {
            ReportOverride(managed, rivals);
            var artifact = MavenRequest.ArtifactOf(chosen);
            var pinned = (chosen with { Include = artifact.Name }).With(
                "Version",
                VersionOf(managed)
            );
            return [pinned.With("Type", artifact.Type).With("Classifier", artifact.Classifier)];
        }

        if (candidates.Find(other => !Accepts(other, chosen)) is { } loser)
        {
            log.Report(
                Problems.LibrariesDisagree.At(
                    loser.Location,
                    $"For the {chosen.Kind} '{Name(chosen)}', {LibraryArchive.SourceOf(loser)} "
                        + $"asks for {Describe(loser)} and {LibraryArchive.SourceOf(chosen)} for "
                        + $"{Describe(chosen)}, which is used.",
                    $"To decide it yourself, add that {chosen.Kind} to this project."
                )
            );
        }

        return [chosen];
    }

    /// <summary>The application's <c>MavenVersion</c> that gives a reference a version.</summary>
    private ProjectItem? ManagementOf(ProjectItem item)
    {
        if (item.Kind != ItemKinds.MavenReference)
        {
            return null;
        }

        var managed = _own[Subject(item with { Kind = ItemKinds.MavenVersion })].FirstOrDefault();
        return managed is not null && VersionOf(managed).Length > 0 ? managed : null;
    }

    /// <summary>A version beats a range or a lower version, and a range beats nothing.</summary>
    private static bool Beats(string version, string other)
    {
        if (version.Length == 0 || other.Length == 0)
        {
            return version.Length > 0;
        }

        return !IsRange(version) && (IsRange(other) || FallsShort(other, version));
    }

    private static bool Accepts(ProjectItem asked, ProjectItem chosen)
    {
        if (asked.Kind == ItemKinds.Relocation || asked.Kind == ItemKinds.JarMerge)
        {
            return Describe(asked) == Describe(chosen);
        }

        var wanted = VersionOf(asked);
        var version = VersionOf(chosen);
        if (wanted.Length == 0 || wanted == version)
        {
            return true;
        }

        return IsRange(wanted) && !IsRange(version) && !FallsShort(version, wanted);
    }

    private void ReportOverride(ProjectItem own, List<ProjectItem> rivals)
    {
        if (rivals.Find(item => FallsShort(VersionOf(own), VersionOf(item))) is { } asked)
        {
            log.Report(
                Problems.LibraryVersionOverridden.At(
                    own.Location,
                    $"{Name(own)} {VersionOf(own)} is used, "
                        + $"although {LibraryArchive.SourceOf(asked)} asks for {VersionOf(asked)}.",
                    "Choose the library's version or a later one, "
                        + "or test that it works with this one."
                )
            );
        }
    }
}
