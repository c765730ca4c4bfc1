using PyFlink.Core.Formats.Jvm;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Packaging.Shading.Merging;
using PyFlink.Core.Packaging.Shading.Relocating;

namespace PyFlink.Core.Packaging.Shading;

/// <summary>An entry of an input, under the name that it gets in the fat jar.</summary>
internal sealed record PlacedEntry(string Name, InputJar Jar, ZipEntry Entry)
{
    /// <summary>What leaves it out, as a message names it.</summary>
    public string? RemovedBy { get; init; }

    /// <summary>Null when the first entry of this name wins.</summary>
    public Merger? Merger { get; init; }
}

/// <summary>Gives each entry its new name, and says if it is left out or merged.</summary>
internal sealed class ShadeRules(Project project)
{
    private const string MetaInf = "META-INF/";

    private static readonly string[] SignatureSuffixes = [".SF", ".RSA", ".DSA", ".EC"];

    private readonly MergeRules _merges = new(project);

    public Target Target { get; } = project.Target;

    public Relocator Relocator { get; } = Relocator.Read(project);

    public List<JarFilter> Filters { get; } = JarFilter.ReadAll(project);

    /// <summary>A jar's files in order, less those that describe the jar itself.</summary>
    /// <param name="wanted">Given the new name. It saves the work on other entries.</param>
    public List<PlacedEntry> Place(InputJar jar, Predicate<string>? wanted = null)
    {
        var filters = Filters.FindAll(filter => filter.AppliesTo(jar.Input));
        var placed = new List<PlacedEntry>();
        foreach (var entry in jar.Reader.Entries)
        {
            if (entry.IsFolder)
            {
                continue;
            }

            var name = Relocator.Entry(entry.Name);
            if (wanted?.Invoke(name) != false && !DescribesItsJar(entry.Name))
            {
                var merge = _merges.For(entry.Name, name);
                var removedBy = RemovedBy(filters, entry.Name, name) ?? merge?.DiscardedBy;
                placed.Add(new(name, jar, entry) { RemovedBy = removedBy, Merger = merge?.Merger });
            }
        }

        return placed;
    }

    private static bool DescribesItsJar(string name)
    {
        var isBelowMetaInf = name.StartsWith(MetaInf, StringComparison.OrdinalIgnoreCase);
        if (!isBelowMetaInf || name.IndexOf('/', MetaInf.Length) > 0)
        {
            return VersionedName.BaseOf(name) == "module-info.class";
        }

        return JarManifest.IsManifest(name)
            || name.Equals(MetaInf + "INDEX.LIST", StringComparison.OrdinalIgnoreCase)
            || name.StartsWith(MetaInf + "SIG-", StringComparison.OrdinalIgnoreCase)
            || SignatureSuffixes.Contains(
                Path.GetExtension(name),
                StringComparer.OrdinalIgnoreCase
            );
    }

    private string? RemovedBy(List<JarFilter> filters, string oldName, string newName)
    {
        foreach (var filter in filters)
        {
            if (filter.Removes(oldName))
            {
                return filter.Name;
            }
        }

        return Target.Engine.RuleAgainst(VersionedName.BaseOf(newName));
    }
}
