using PyFlink.Core.Resolution.Python.Inputs;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>What is to be resolved, and which rules have been relaxed so far to allow it.</summary>
/// <param name="Pins">The lock file's versions, which are kept where they still fit.</param>
internal sealed record ResolverInput(
    PythonRequest Request,
    RuntimePolicy Policy,
    IReadOnlyList<PinnedPackage> Pins
)
{
    /// <summary>Packages that may leave the range that the runtime sets.</summary>
    public HashSet<string> RangesWaived { get; } = [];

    /// <summary>Releases that are used although they have no wheel.</summary>
    public HashSet<Release> LastResorts { get; } = new(ReferenceEqualityComparer.Instance);

    public PackageVersion? LockedVersion(string name) =>
        Pins.FirstOrDefault(pin => pin.Name == name)?.Version;

    /// <summary>Why a release cannot be used, as things stand.</summary>
    public UnavailableReason? WhyUnavailable(Release release)
    {
        if (!release.IsLastResort)
        {
            return release.Unavailable;
        }

        var isAllowed =
            LastResorts.Contains(release) || LockedVersion(release.Name) == release.Version;
        return isAllowed ? null : release.Unavailable;
    }

    /// <summary>The range that the runtime sets for a package, unless it has been waived.</summary>
    public SpecifierSet? EnforcedRange(string name) =>
        RangesWaived.Contains(name) ? null : Policy.Range(name);

    /// <summary>The versions that the project's own requirements and constraints allow.</summary>
    public SpecifierSet ProjectVersions(string name)
    {
        var lines = Policy.Requirements.Where(each => each.Name == name);
        return new([.. lines.SelectMany(line => line.Requirement.Versions.Clauses)]);
    }
}
