using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Packaging.Shading;

namespace PyFlink.Core.Analysis.Bundles;

/// <summary>A jar that the application loads.</summary>
/// <param name="Report">For the jar that a build shaded.</param>
internal sealed record LoadedJar(PackedFile File, ZipReader Reader, ShadeReport? Report = null)
{
    /// <summary>The line that brought an entry, or else the jar.</summary>
    public Location LocationOf(ZipEntry entry) =>
        Report?.OriginOf(entry)?.Location ?? new(Reader.Path);

    public IEnumerable<ArchivedFile> NativeLibraries() =>
        Reader
            .Entries.Where(entry => NativeCode.IsLibraryName(entry.Name))
            .Select(entry => new ArchivedFile(entry.Name, Reader, entry));
}
