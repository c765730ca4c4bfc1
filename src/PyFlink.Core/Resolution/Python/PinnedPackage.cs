using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python;

/// <summary>A package to bundle, as the lock file records it.</summary>
/// <param name="File">The name of its wheel, or of the source archive that the wheel is built from.</param>
/// <param name="Dependencies">The names that it requires on the target, with the extras that are in use, bundled or not.</param>
internal sealed record PinnedPackage(
    string Name,
    PackageVersion Version,
    string File,
    string Sha256,
    IReadOnlyList<string> Dependencies
)
{
    /// <summary>As a requirement.</summary>
    public override string ToString() => $"{Name}=={Version}";
}
