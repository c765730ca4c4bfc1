using PyFlink.Core.Resolution.Python.Inputs;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>What is to be resolved, and what has been conceded so far to make that possible.</summary>
/// <param name="Pins">The lock file's versions, which are kept where they still fit.</param>
internal sealed record Question(
    PythonRequest Request,
    RuntimePolicy Policy,
    IReadOnlyList<PinnedPackage> Pins
)
{
    /// <summary>Packages that may leave the range that the runtime sets.</summary>
    public HashSet<string> RangesWaived { get; } = [];

    /// <summary>Releases that are used although they have no wheel.</summary>
    public HashSet<Release> LastResorts { get; } = new(ReferenceEqualityComparer.Instance);

    public PackageVersion? Locked(string name) =>
        Pins.FirstOrDefault(pin => pin.Name == name)?.Version;

    /// <summary>Why a release cannot be used, as things stand.</summary>
    public Obstacle? ObstacleTo(Release release) =>
        release.IsLastResort
        && (LastResorts.Contains(release) || Locked(release.Name) == release.Version)
            ? null
            : release.Obstacle;

    /// <summary>The versions that the project's own requirements and constraints allow.</summary>
    public SpecifierSet Stated(string name) =>
        new([
            .. Policy
                .Requirements.Where(each => each.Name == name)
                .SelectMany(each => each.Requirement.Versions.Clauses),
        ]);
}
