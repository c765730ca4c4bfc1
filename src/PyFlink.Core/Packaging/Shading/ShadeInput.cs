using PyFlink.Core.Model.Projects;
using PyFlink.Core.Packaging.Java;
using PyFlink.Core.Resolution.Maven;

namespace PyFlink.Core.Packaging.Shading;

/// <summary>A jar that goes into the fat jar.</summary>
/// <param name="Item">The <c>ResolvedJar</c> or <c>JarReference</c>. For the compiled sources, the first <c>JavaSource</c>.</param>
internal sealed record ShadeInput(string Path, ProjectItem Item)
{
    public bool IsResolved => Item.Kind == "ResolvedJar";

    public bool IsCompiled => Item.Kind == "JavaSource";

    /// <summary>Whether the project asks for this jar itself, not through another.</summary>
    public bool IsNamed => !IsResolved || Item["Direct"].Flag();

    /// <summary>Whether it is a connector or a library that names it on the project's behalf.</summary>
    internal bool IsImplicit { get; private init; }

    public Location Location => Item.Location;

    /// <summary><c>group:artifact:version</c>, or null for a jar that no repository gave.</summary>
    public string? Coordinates => IsResolved ? $"{Selector}:{Item["Version"].Text}" : null;

    /// <summary>How a message names it.</summary>
    public string Name => IsCompiled ? "JavaSource" : Coordinates ?? System.IO.Path.GetFileName(Path);

    /// <summary>What a <c>JarFilter</c>'s <c>Artifacts</c> says to mean this jar.</summary>
    internal string Selector => IsResolved ? $"{Item["GroupId"].Text}:{Item["ArtifactId"].Text}" : Name;

    /// <summary>All of a project's, in class-path order: compiled sources, local jars, resolved jars.</summary>
    public static List<ShadeInput> ReadAll(Project project) =>
    [
        .. project.Items("JavaSource").Take(1).Select(source => new ShadeInput(JavaCompilation.JarPath(project), source)),
        .. ReadJars(project),
    ];

    /// <summary>Those that exist before anything is compiled.</summary>
    internal static List<ShadeInput> ReadJars(Project project) =>
    [
        .. project.Items("JarReference").Concat(project.Items("ResolvedJar").Where(jar => jar["Bundled"].Flag()))
            .Select(jar => new ShadeInput(project.FullPath(jar.Include), jar) { IsImplicit = IsOnlyImplied(project, jar) }),
    ];

    /// <summary>Changes with anything that shading can see of this jar. A known hash saves a look at the file.</summary>
    internal string State() => string.Join('|', Path, Name, IsNamed, IsImplicit, Item["Type"].Text, Item["Classifier"].Text,
        (IsResolved ? Item["Sha256"].Text : null) ?? FileState.Of(Path));

    /// <summary>A local jar has no group, and its file name, with or without <c>.jar</c>, stands for the artifact or the whole.</summary>
    internal bool IsMatchedBy(ArtifactPattern pattern) => IsResolved
        ? pattern.Matches(Item["GroupId"].Text ?? "", Item["ArtifactId"].Text ?? "",
            Item["Type"].Text ?? "jar", Item["Classifier"].Text ?? "")
        : Array.Exists([Name, System.IO.Path.GetFileNameWithoutExtension(Name)],
            name => pattern.Matches("", name) || (pattern.Artifact == "*" && Wildcard.IsMatch(pattern.Group, name)));

    private static bool IsOnlyImplied(Project project, ProjectItem jar)
    {
        var name = $"{jar["GroupId"].Text}:{jar["ArtifactId"].Text}:";
        return jar["Direct"].Flag()
            && project.Items("MavenReference").FindAll(item => $"{item.Include}:".StartsWith(name, StringComparison.Ordinal)) is [_, ..] all
            && all.TrueForAll(item => item["Implicit"].Flag());
    }
}
