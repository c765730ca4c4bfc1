using PyFlink.Core.Resolution.Maven.Repositories;

namespace PyFlink.Core.Resolution.Maven.Poms;

/// <summary>One POM with its active profiles, before inheritance and interpolation.</summary>
internal sealed class PomFile
{
    /// <param name="folder">That of a POM of the user's; null for one from a repository.</param>
    public PomFile(Tag root, TargetJvm jvm, string? folder = null)
    {
        Root = root;
        Folder = folder;
        Parent = root["parent"] is { } parent ? ReadParent(parent) : null;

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

    /// <summary>The project element, then its active profiles. A later one overrides.</summary>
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

    private static Artifact ReadParent(Tag parent)
    {
        string Required(string name) =>
            parent.Value(name) is [_, ..] value
                ? value
                : throw Problems.InvalidPom.Exception(
                    parent.Location,
                    "The parent lacks its groupId, artifactId or version.",
                    "State all three."
                );

        return new(Required("groupId"), Required("artifactId"), Required("version"), "pom");
    }

    private static IEnumerable<Dependency> ReadDependencies(Tag? owner) =>
        owner?.List("dependencies", "dependency").Select(Dependency.Read) ?? [];

    /// <summary>Only files in the user's folder are taken to exist on the target.</summary>
    private bool? Exists(string path, TargetJvm jvm)
    {
        var values = new Interpolator(
            Root.Location,
            name => name is "basedir" or "project.basedir" ? "." : null,
            name => Root["properties"]?.Value(name),
            jvm.SystemProperty
        );
        var expanded = values.Expand(path);
        if (expanded.StartsWith('/'))
        {
            return false;
        }

        return Folder is null ? null : Disk.Exists(Path.Join(Folder, expanded.Replace('\\', '/')));
    }
}
