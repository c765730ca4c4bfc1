using PyFlink.Core.Formats.Jvm;
using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Packaging.Shading;

/// <summary>Decides what the fat jar holds, from the inputs' directories alone.</summary>
internal sealed class JarPlan
{
    private readonly Dictionary<string, PlacedEntry> _byName;
    private readonly HashSet<string> _versionedNames = [];
    private readonly HashSet<string> _removedVersions;

    public JarPlan(
        List<InputJar> jars,
        ShadeRules rules,
        Predicate<PlacedEntry> isStripped,
        CancellationToken cancellation
    )
    {
        _byName = new(jars.Sum(jar => jar.Reader.Entries.Count));
        foreach (var jar in jars)
        {
            cancellation.ThrowIfCancellationRequested();
            Copied.Add([]);
            foreach (var entry in rules.Place(jar))
            {
                if (entry.RemovedBy is not null)
                {
                    Removed.Add(entry);
                }
                else if (isStripped(entry) || OverridesCompiledClass(entry))
                {
                    Removed.Add(entry with { RemovedBy = RemovedEntry.ByMultiReleaseRule });
                }
                else
                {
                    Add(entry);
                }
            }
        }

        var removed = Removed.ConvertAll(entry => entry.Name);
        _removedVersions = [.. removed.Select(VersionedName.BaseOf).Except(removed)];
    }

    /// <summary>For each jar, the entries that are the first of their name.</summary>
    public List<List<PlacedEntry>> Copied { get; } = [];

    /// <summary>The parts of each merged entry, in class-path order.</summary>
    public OrderedDictionary<string, List<PlacedEntry>> Merged { get; } = [];

    /// <summary>Entries whose name an earlier jar took, even with equal bytes.</summary>
    public List<PlacedEntry> Hidden { get; } = [];

    public List<PlacedEntry> Removed { get; } = [];

    public bool IsMultiRelease => _versionedNames.Count > 0;

    public PlacedEntry WinnerOver(PlacedEntry hidden) => _byName[hidden.Name];

    /// <summary>Whether a class loader will find this name, at the base or in a version.</summary>
    public bool Holds(string name) => _byName.ContainsKey(name) || _versionedNames.Contains(name);

    /// <summary>Whether a class loader will find any name that starts so.</summary>
    public bool HoldsAny(string start) =>
        _byName
            .Keys.Concat(_versionedNames)
            .Any(name => name.StartsWith(start, StringComparison.Ordinal));

    /// <summary>Whether this name had only versioned entries, and all were left out.</summary>
    public bool LostToStripping(string name) => _removedVersions.Contains(name) && !Holds(name);

    /// <summary>Sources are compiled after the list of stripped entries is made.</summary>
    private bool OverridesCompiledClass(PlacedEntry entry) =>
        VersionedName.Parse(entry.Name) is { } name
        && _byName.GetValueOrDefault(name.BaseName)?.Jar.Input.IsCompiled == true;

    private void Add(PlacedEntry entry)
    {
        if (!_byName.TryAdd(EntryName.Checked(entry.Name, entry.Jar.Input.Path), entry))
        {
            (Merged.GetValueOrDefault(entry.Name) ?? Hidden).Add(entry);
            return;
        }

        if (entry.Merger is null)
        {
            Copied[^1].Add(entry);
        }
        else
        {
            Merged[entry.Name] = [entry];
        }

        if (VersionedName.Parse(entry.Name) is { } name)
        {
            _versionedNames.Add(name.BaseName);
        }
    }
}
