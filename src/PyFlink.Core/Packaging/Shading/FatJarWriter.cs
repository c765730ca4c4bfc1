using PyFlink.Core.Formats.Jvm;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Packaging.Shading.Merging;
using PyFlink.Core.Packaging.Shading.Relocating;

namespace PyFlink.Core.Packaging.Shading;

/// <summary>Writes the manifest, each jar's entries in order, then the merged files.</summary>
internal sealed class FatJarWriter(JarPlan plan, Relocator relocator, DiagnosticLog log)
{
    /// <returns>Where each jar's entries start, and then the merged files.</returns>
    public long[] Write(string path, byte[] manifest, CancellationToken cancellation)
    {
        AtomicFile.DeleteLeftovers(Path.GetDirectoryName(path)!);
        using var file = new AtomicFile(path);
        var zip = new ZipWriter(file.Stream, cancellation);
        zip.Add(JarManifest.EntryName, ZipPayload.Deflate(manifest));

        var starts = new long[plan.Copied.Count + 1];
        using (var relocation = new RelocationPipeline(plan.Copied, relocator, log, cancellation))
        {
            for (var i = 0; i < plan.Copied.Count; i++)
            {
                starts[i] = zip.Position;
                Copy(plan.Copied[i], relocation, zip);
            }
        }

        starts[^1] = zip.Position;
        foreach (var parts in plan.Merged.Values)
        {
            if (parts[0].Merger!(new Merge(parts, plan, relocator, log)) is { } content)
            {
                zip.Add(parts[0].Name, ZipPayload.Deflate(content));
            }
        }

        zip.Finish();
        file.Commit();
        return starts;
    }

    private static void Copy(
        List<PlacedEntry> entries,
        RelocationPipeline relocation,
        ZipWriter zip
    )
    {
        foreach (var (name, jar, entry) in entries)
        {
            if (relocation.Next() is { } changed)
            {
                zip.Add(name, changed);
            }
            else
            {
                zip.Copy(name, jar.Reader, entry);
            }
        }

        entries.FirstOrDefault()?.Jar.Reader.ReleaseBuffer();
    }
}
