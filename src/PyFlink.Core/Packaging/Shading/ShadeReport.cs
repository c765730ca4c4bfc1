using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Packaging.Shading.Relocating;

namespace PyFlink.Core.Packaging.Shading;

/// <summary>An entry that a rule kept out. Another input may have given its name.</summary>
/// <param name="Name">The name that it would have had.</param>
/// <param name="RemovedBy">As a message names it, such as "the JarFilter 'tests'".</param>
internal sealed record RemovedEntry(string Name, ShadeInput Input, string RemovedBy)
{
    public const string ByMultiReleaseRule = "the multi-release rule";
}

/// <summary>
/// Where the fat jar's entries came from. Each input's entries lie together, so the file holds an
/// offset for each input and not a line for each entry. It leaves out what the project tells, so
/// that a location is right even after its line has moved.
/// </summary>
internal sealed class ShadeReport
{
    private readonly long[] _starts;
    private readonly Dictionary<string, ShadeInput[]> _merged = [];
    private readonly List<RemovedEntry> _removed = [];

    private ShadeReport(Project project, BinaryReader reader)
    {
        Inputs = ShadeInput.ReadAll(project);
        Relocator = Relocator.Read(project);
        _starts = new long[Inputs.Count + 1];
        for (var i = 0; i < _starts.Length; i++)
        {
            _starts[i] = reader.ReadInt64();
        }

        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            var name = reader.ReadString();
            var parts = new ShadeInput[reader.ReadInt32()];
            _merged[name] = parts;
            for (var i = 0; i < parts.Length; i++)
            {
                parts[i] = Inputs[reader.ReadInt32()];
            }
        }

        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            _removed.Add(new(reader.ReadString(), Inputs[reader.ReadInt32()], reader.ReadString()));
        }
    }

    /// <summary>In class-path order.</summary>
    public IReadOnlyList<ShadeInput> Inputs { get; }

    /// <summary>The relocations that were applied. It tells what became of a name.</summary>
    public Relocator Relocator { get; }

    public IReadOnlyList<RemovedEntry> Removed => _removed;

    /// <param name="project">With the items that it was shaded from.</param>
    /// <param name="shadedJar">What <see cref="JarShading"/> returned.</param>
    public static ShadeReport Read(Project project, ShadedJar shadedJar)
    {
        using var reader = new BinaryReader(new MemoryStream(Disk.ReadBytes(shadedJar.Report!)));
        return new(project, reader);
    }

    /// <summary>The first input that gave a part of a file, or null for the manifest.</summary>
    public ShadeInput? OriginOf(ZipEntry entry)
    {
        // The last of equal starts is wanted, which Array.BinarySearch does not promise.
        var low = 0;
        var high = _starts.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (_starts[middle] <= entry.HeaderOffset)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low > 0 && low < _starts.Length
            ? Inputs[low - 1]
            : _merged.GetValueOrDefault(entry.Name)?[0];
    }

    /// <summary>All the inputs that gave a part of a file, in class-path order.</summary>
    public IReadOnlyList<ShadeInput> OriginsOf(ZipEntry entry) =>
        _merged.GetValueOrDefault(entry.Name) ?? (OriginOf(entry) is { } only ? [only] : []);

    /// <param name="starts">Where each input's entries start, then the merged ones.</param>
    public static void Write(string path, JarPlan plan, long[] starts)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        foreach (var start in starts)
        {
            writer.Write(start);
        }

        writer.Write(plan.Merged.Count);
        foreach (var (name, parts) in plan.Merged)
        {
            writer.Write(name);
            writer.Write(parts.Count);
            parts.ForEach(part => writer.Write(part.Jar.Index));
        }

        writer.Write(plan.Removed.Count);
        foreach (var removed in plan.Removed)
        {
            writer.Write(removed.Name);
            writer.Write(removed.Jar.Index);
            writer.Write(removed.RemovedBy!);
        }

        AtomicFile.Write(path, bytes.ToArray());
    }
}
