using PyFlink.Core.Resolution.Maven.Repositories;

namespace PyFlink.Core.Resolution.Maven.Poms;

/// <summary>One POM with its active profiles applied, before inheritance and interpolation.</summary>
internal sealed class PomFile
{
    /// <param name="folder">The folder of a POM of the user's; null for one from a repository.</param>
    public PomFile(Tag root, TargetJvm jvm, string? folder = null)
    {
        Root = root;
        Folder = folder;
        if (root["parent"] is { } parent)
        {
            Parent =
                parent.Value("groupId") is [_, ..] group
                && parent.Value("artifactId") is [_, ..] id
                && parent.Value("version") is [_, ..] version
                    ? new(group, id, version, "pom")
                    : throw Problems.InvalidPom.Exception(
                        parent.Location,
                        "The parent lacks its groupId, artifactId or version.",
                        "State all three."
                    );
        }

        string? Property(string name) => name == "packaging" ? Packaging : jvm.SystemProperty(name);

        Sections = [root, .. jvm.ActiveProfiles(root, Property, path => Exists(path, jvm))];
        Dependencies = Dependency.Merge(Sections.SelectMany(ReadDependencies), []);
        foreach (var section in Sections)
        {
            foreach (var property in section["properties"]?.Children ?? [])
            {
                Properties[property.Name] = property;
            }

            // Duplicates among managed entries survive until something is merged into them.
            var managed = ReadDependencies(section["dependencyManagement"]).ToList();
            var isMerged = managed.Count > 0 && !ReferenceEquals(section, root);
            Management = isMerged
                ? Dependency.Merge([.. Management, .. managed], [])
                : [.. Management, .. managed];
            Repositories.InsertRange(0, Repository.ReadAll(section));
        }
    }

    public Tag Root { get; }

    public string? Folder { get; }

    /// <summary>The project element, then its active profiles. A later one overrides an earlier one.</summary>
    public List<Tag> Sections { get; }

    public Artifact? Parent { get; }

    public string Group => Root.Value("groupId") ?? Parent?.Group ?? "";

    public string Id => Root.Value("artifactId") ?? "";

    public string Version => Root.Value("version") ?? Parent?.Version ?? "";

    public string Packaging => Root.Value("packaging") ?? "jar";

    public Dictionary<string, Tag> Properties { get; } = [];

    public List<Dependency> Dependencies { get; }

    public List<Dependency> Management { get; } = [];

    public List<Repository> Repositories { get; } = [];

    private static IEnumerable<Dependency> ReadDependencies(Tag? owner) =>
        owner?.List("dependencies", "dependency").Select(Dependency.Read) ?? [];

    /// <summary>Files in the user's folder are looked for. No other file is taken to exist on the target.</summary>
    private bool? Exists(string path, TargetJvm jvm)
    {
        var values = new Interpolator(
            Root.Location,
            name => name is "basedir" or "project.basedir" ? "." : null,
            name => Root["properties"]?.Value(name),
            jvm.SystemProperty
        );
        var expanded = values.Expand(path);
        return expanded.StartsWith('/') ? false
            : Folder is null ? null
            : Disk.Exists(Path.Join(Folder, expanded.Replace('\\', '/')));
    }
}
