using PyFlink.Core.Formats.Jvm;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Packaging.Shading;

/// <summary>The step that lists the versioned entries which stay out of the fat jar.</summary>
internal static class MultiReleaseStrip
{
    public static async Task<StrippedEntries> RunAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        var step = new IncrementalStep(context, "StripMultiReleaseVersions");
        return (await step.RunAsync(WriteListAsync, cancellation))[0];
    }

    /// <summary>Tells whether the list at <paramref name="path"/> names an entry.</summary>
    public static Predicate<PlacedEntry> ReadList(string path)
    {
        var lines = new HashSet<string>(TextFile.Lines(TextFile.Read(path)));
        return entry => IsVersioned(entry.Name) && lines.Contains(LineFor(entry));
    }

    private static Task<IReadOnlyList<StrippedEntries>> WriteListAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        var project = context.Project;
        var rules = new ShadeRules(project);
        using var jars = new InputJars(ShadeInput.ReadJars(project), cancellation);
        var stripped = Select(jars.All, rules, cancellation);
        var path = project.IntermediatePath("stripped-entries.txt");
        AtomicFile.Write(path, string.Concat(stripped.Select(entry => LineFor(entry) + "\n")));
        return Task.FromResult<IReadOnlyList<StrippedEntries>>([new(path, project.Location)]);
    }

    private static string LineFor(PlacedEntry entry) =>
        $"{entry.Jar.Input.Path}!/{entry.Entry.Name}".ReplaceLineEndings(" ");

    private static bool IsVersioned(string name) => VersionedName.Parse(name) is not null;

    private static List<PlacedEntry> Select(
        List<InputJar> jars,
        ShadeRules rules,
        CancellationToken cancellation
    )
    {
        List<PlacedEntry> Kept(InputJar jar, Predicate<string> wanted)
        {
            cancellation.ThrowIfCancellationRequested();
            return rules.Place(jar, wanted).FindAll(entry => entry.RemovedBy is null);
        }

        var stripped = new List<PlacedEntry>();
        var loadable = new List<PlacedEntry>();
        foreach (var jar in jars)
        {
            // Without the attribute Java never looked at these entries. They are often broken, and
            // merging would wake them.
            var versioned = Kept(jar, IsVersioned);
            var isMultiRelease = versioned.Count > 0 && JarManifest.Read(jar.Reader).IsMultiRelease;
            jar.Reader.ReleaseBuffer();
            foreach (var entry in versioned)
            {
                var javaVersion = VersionedName.Parse(entry.Name)!.JavaVersion;
                var loads = isMultiRelease && javaVersion <= rules.Target.JavaVersion;
                (loads ? loadable : stripped).Add(entry);
            }
        }

        if (loadable.Count == 0)
        {
            return stripped;
        }

        // A versioned class overrides the base class, so one from another jar would mix two
        // releases of a library.
        var baseNames = loadable.Select(entry => VersionedName.BaseOf(entry.Name)).ToHashSet();
        var owners = new Dictionary<string, int>();
        foreach (
            var entry in jars.SelectMany(jar => Kept(jar, baseNames.Contains)).Concat(loadable)
        )
        {
            owners.TryAdd(VersionedName.BaseOf(entry.Name), entry.Jar.Index);
        }

        bool IsForeign(PlacedEntry entry) =>
            owners[VersionedName.BaseOf(entry.Name)] != entry.Jar.Index;
        return [.. stripped, .. loadable.Where(IsForeign)];
    }
}
