using PyFlink.Core.Resolution.Python.Solving;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>
/// A package as a variable of the solver. As in uv, each extra is a variable of its own, tied to
/// the package's version.
/// </summary>
internal sealed class Package(string name, IReadOnlyList<Release> releases, Location location)
    : Variable(releases.Count)
{
    public string Name => name;

    public IReadOnlyList<Release> Releases => releases;

    /// <summary>The project's line that first led to it.</summary>
    public Location Location => location;

    /// <summary>For an extra, its name; otherwise "".</summary>
    public string Extra { get; init; } = "";

    /// <summary>For an extra, the package itself.</summary>
    public Package? Base { get; init; }

    /// <summary>In order of weight. Each narrows the candidates, unless that leaves none.</summary>
    public IReadOnlyList<VersionSet> Preferences { get; init; } = [];

    /// <summary>What each version that has been tried requires.</summary>
    public Dictionary<Release, List<Dependency>> Tried { get; } =
        new(ReferenceEqualityComparer.Instance);

    /// <summary>The versions whose own metadata turned out to rule them out.</summary>
    public Dictionary<Release, UnavailableReason> Rejected { get; } =
        new(ReferenceEqualityComparer.Instance);

    /// <summary>The release that was decided on.</summary>
    public Release Chosen => releases[Allowed.Newest];

    /// <summary>The best of the versions that are still open. The newest is tried first.</summary>
    public VersionSet Candidates =>
        Preferences.Aggregate(Allowed, (open, preferred) =>
            open.Overlaps(preferred) ? open & preferred : open
        );

    public VersionSet Where(Func<Release, bool> belongs) => VersionSet.Where(releases, belongs);

    public VersionSet Matching(SpecifierSet versions) =>
        Where(release => versions.Contains(release.Version));

    public override string ToString() => Extra.Length == 0 ? name : $"{name}[{Extra}]";
}
