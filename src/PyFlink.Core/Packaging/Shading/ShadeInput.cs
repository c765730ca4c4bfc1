using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Packaging.Java;
using PyFlink.Core.Resolution.Maven;

namespace PyFlink.Core.Packaging.Shading;

/// <summary>A jar that goes into the fat jar.</summary>
internal sealed record ShadeInput(string Path, Location Location)
{
    /// <summary>Null for a jar that no repository gave.</summary>
    public ResolvedJar? Resolved { get; private init; }

    /// <summary>For a local jar, its <c>JarReference</c>.</summary>
    public ProjectItem? Reference { get; private init; }

    public bool IsResolved => Resolved is not null;

    public bool IsCompiled => Resolved is null && Reference is null;

    /// <summary>Whether the project asks for this jar itself, not through another.</summary>
    public bool IsNamed => Resolved?.Direct ?? true;

    /// <summary>Whether a connector or a library names it on the project's behalf.</summary>
    public bool IsImplicit { get; private init; }

    /// <summary>Whether a default wildcard found it.</summary>
    public bool IsDefault => Reference?.IsDefault ?? false;

    /// <summary><c>group:artifact:version</c>, or null for a jar that no repository gave.</summary>
    public string? Coordinates => Resolved is { } jar ? $"{jar.Name}:{jar.Version}" : null;

    /// <summary>How a message names it.</summary>
    public string Name =>
        IsCompiled ? ItemKinds.JavaSource : Coordinates ?? System.IO.Path.GetFileName(Path);

    /// <summary>What a <c>JarFilter</c>'s <c>Artifacts</c> says to mean this jar.</summary>
    public string Selector => Resolved?.Name ?? Name;

    /// <summary>All of a project's, in class-path order: compiled, local, resolved.</summary>
    public static List<ShadeInput> ReadAll(Project project) =>
        project.Items(ItemKinds.JavaSource) is [var source, ..]
            ? [new(JavaCompilation.JarPath(project), source.Location), .. ReadJars(project)]
            : ReadJars(project);

    /// <summary>Those that exist before anything is compiled.</summary>
    public static List<ShadeInput> ReadJars(Project project)
    {
        var references = project.Items(ItemKinds.MavenReference);
        ShadeInput OfLocal(ProjectItem jar) =>
            new(project.FullPath(jar.Include), jar.Location) { Reference = jar };
        ShadeInput OfResolved(ResolvedJar jar) =>
            new(project.FullPath(jar.Path), jar.Location)
            {
                Resolved = jar,
                IsImplicit = IsOnlyImplied(jar, references),
            };

        var bundled = project.Results<ResolvedJar>().Where(jar => jar.Bundled);
        return
        [
            .. project.Items(ItemKinds.JarReference).Select(OfLocal),
            .. bundled.Select(OfResolved),
        ];
    }

    /// <summary>
    /// A local jar has no group, and its file name, with or without <c>.jar</c>, stands for the
    /// artifact or the whole.
    /// </summary>
    public bool IsMatchedBy(ArtifactPattern pattern)
    {
        if (Resolved is { } jar)
        {
            return pattern.Matches(jar.GroupId, jar.ArtifactId, jar.Type, jar.Classifier);
        }

        bool Matches(string name) =>
            pattern.Matches("", name)
            || (pattern.Artifact == "*" && Wildcard.IsMatch(pattern.Group, name));

        return Matches(Name) || Matches(System.IO.Path.GetFileNameWithoutExtension(Name));
    }

    private static bool IsOnlyImplied(ResolvedJar jar, List<ProjectItem> references)
    {
        var naming = references.FindAll(item =>
            $"{item.Include}:".StartsWith($"{jar.Name}:", StringComparison.Ordinal)
        );
        return jar.Direct && naming.Count > 0 && naming.TrueForAll(item => item.IsImplicit);
    }
}
