using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python;

/// <summary>A package to bundle, as the lock file records it.</summary>
/// <param name="File">The name of its wheel, or of the source archive that is built.</param>
/// <param name="Dependencies">What it and its extras in use require, bundled or not.</param>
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
