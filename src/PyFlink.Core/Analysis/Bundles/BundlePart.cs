using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Analysis.Bundles;

/// <summary>
/// Files that belong together, so that one may stand in for another: a Python package, a folder of
/// the user's, or the compiled files of a Java library.
/// </summary>
internal record BundlePart(List<PackedFile> Files)
{
    /// <summary>Whether a file without an extension is worth reading, as a program.</summary>
    public bool MayHoldPrograms { get; init; }
}
