using PyFlink.Core.Resolution.Python.Solving;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>A version of a package, or the project, requires some versions of another.</summary>
/// <param name="parent">Null for the project.</param>
internal sealed class Dependency(
    Term? parent,
    Term wanted,
    Requirement requirement,
    Location location
) : Incompatibility(parent is null ? [wanted.Negated] : [parent, wanted.Negated])
{
    public Package? Parent { get; } = (Package?)parent?.Variable;

    public VersionSet ParentVersion { get; } = parent?.Choices ?? VersionSet.None;

    public Package Package { get; } = (Package)wanted.Variable;

    public VersionSet Versions { get; } = wanted.Choices;

    public Requirement Requirement => requirement;

    public Location Location => location;

    /// <summary>Whether the choices so far rule out every version that it accepts.</summary>
    public bool IsUnmet => Package != Parent && !Package.Allowed.Overlaps(Versions);
}

/// <summary>A package may only have some versions, if it is needed at all.</summary>
/// <param name="location">Null for a range that the runtime sets.</param>
internal sealed class Constraint(Package package, SpecifierSet versions, Location? location)
    : Incompatibility(new Term(package, package.AllVersions - package.Matching(versions)))
{
    public Package Package => package;

    public SpecifierSet Versions => versions;

    public Location? Location => location;
}

/// <summary>Some versions cannot be used, for one reason.</summary>
internal sealed class UnavailableVersions(
    Package package,
    VersionSet versions,
    UnavailableReason reason
) : Incompatibility(new Term(package, versions))
{
    public Package Package => package;

    public VersionSet Versions => versions;

    public UnavailableReason Reason => reason;
}

/// <summary>When a package has this version, its extra has no other.</summary>
internal sealed class SameVersion(Package extra, VersionSet version)
    : Incompatibility(new Term(extra.Base!, version), new Term(extra, extra.AllVersions - version));
