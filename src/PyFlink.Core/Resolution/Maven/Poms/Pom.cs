using PyFlink.Core.Resolution.Maven.Repositories;

namespace PyFlink.Core.Resolution.Maven.Poms;

/// <summary>A POM's effective model, with its profiles, parents, properties and BOMs.</summary>
internal sealed record Pom
{
    private readonly IReadOnlyList<PomFile> _lineage;
    private readonly TargetJvm _jvm;

    /// <summary>The model before its BOMs are imported.</summary>
    /// <param name="lineage">The POM, then its ancestors.</param>
    public Pom(IReadOnlyList<PomFile> lineage, TargetJvm jvm)
    {
        _lineage = lineage;
        _jvm = jvm;
        var dependencies = lineage[^1].Dependencies;
        var management = lineage[^1].Management;
        foreach (var child in lineage.Reverse().Skip(1))
        {
            dependencies = Dependency.Merge(child.Dependencies, dependencies);
            management =
                management.Count > 0
                    ? Dependency.Merge(child.Management, management)
                    : child.Management;
        }

        var values = NewInterpolator();
        Artifact = new(
            values.Expand(Own.Group),
            values.Expand(Own.Id),
            values.Expand(Own.Version),
            values.Expand(Own.Packaging)
        );
        DeclaredDependencies = dependencies.ConvertAll(each => each.Interpolate(values));
        DeclaredManagement = management.ConvertAll(each => each.Interpolate(values));
        Dependencies = DeclaredDependencies;
        Management = DeclaredManagement;

        var repositories = lineage
            .SelectMany(file => file.Repositories)
            .DistinctBy(each => each.Id);
        Repositories = [.. repositories.Select(each => each.Interpolate(values))];
        var relocation = Root["distributionManagement"]?["relocation"];
        Relocation = relocation?.Map(text => values.Expand(text));
    }

    /// <summary>Its own coordinates, with its packaging as the type.</summary>
    public Artifact Artifact { get; }

    /// <summary>The file as it is written.</summary>
    public Tag Root => Own.Root;

    /// <summary>With management applied: each has a version and a scope.</summary>
    public IReadOnlyList<Dependency> Dependencies { get; private init; }

    /// <summary>With each BOM replaced by its entries.</summary>
    public IReadOnlyList<Dependency> Management { get; private init; }

    /// <summary>Own and inherited, before management fills their gaps.</summary>
    public IReadOnlyList<Dependency> DeclaredDependencies { get; }

    /// <summary>Own and inherited, with the BOMs still among them.</summary>
    public IReadOnlyList<Dependency> DeclaredManagement { get; }

    /// <summary>Own and inherited. Maven Central is not among them unless a POM names it.</summary>
    public IReadOnlyList<Repository> Repositories { get; }

    public Tag? Relocation { get; }

    /// <summary>The error for the first BOM, at any depth, that no repository has.</summary>
    public Diagnostic? MissingBom { get; private init; }

    private PomFile Own => _lineage[0];

    public bool IsActive(Tag profile) => Own.Sections.Contains(profile);

    /// <summary>The text with its <c>${...}</c> replaced.</summary>
    public string Expand(string text) => NewInterpolator().Expand(text);

    /// <summary>The <c>properties</c> of the POM, its profiles and ancestors, expanded.</summary>
    public IReadOnlyList<Tag> Properties() =>
        Expand(_lineage.SelectMany(file => file.Properties.Values).DistinctBy(tag => tag.Name));

    /// <summary>
    /// The build's <c>plugin</c> elements, merged with profiles, ancestors and pluginManagement,
    /// and expanded. Each execution's <c>configuration</c> includes its plugin's.
    /// </summary>
    public IReadOnlyList<Tag> Plugins() => Expand(BuildPlugins.Of(_lineage));

    /// <summary>Applies the imported management, and checks what Maven checks of any POM.</summary>
    public Pom WithManagement(IReadOnlyList<Dependency> management, Diagnostic? missingBom)
    {
        var dependencies = Dependency.ApplyManagement(DeclaredDependencies, management);
        var hasIds = Artifact.IsId(Artifact.Group) && Artifact.IsId(Artifact.Id);
        if (!hasIds || Artifact.Version.Length == 0 || Field("modelVersion") is null)
        {
            throw Problems.InvalidPom.Exception(
                Root.Location,
                "The POM lacks a valid modelVersion, groupId, artifactId or version.",
                "State all four."
            );
        }

        foreach (var entry in dependencies.Concat(DeclaredManagement))
        {
            var isNamed = Artifact.IsId(entry.Group) && Artifact.IsId(entry.Id);
            Check(entry, isNamed, "has no valid groupId and artifactId");
            var pathFitsScope =
                entry.Scope == Scopes.System
                    ? IsAbsolute(entry.SystemPath)
                    : string.IsNullOrEmpty(entry.SystemPath);
            Check(
                entry,
                pathFitsScope,
                "needs both the system scope and an absolute systemPath, or neither"
            );
        }

        foreach (var dependency in dependencies)
        {
            Check(dependency, dependency.Type.Length > 0, "has an empty type");
            var hasVersion = !string.IsNullOrEmpty(dependency.Version);
            Check(dependency, hasVersion || missingBom is not null, "has no version");
            if (dependency is { Version: null, IsTransitive: true })
            {
                throw new DiagnosticException(missingBom!);
            }
        }

        return this with
        {
            Management = management,
            Dependencies = dependencies,
            MissingBom = missingBom,
        };
    }

    private bool IsAbsolute(string? path) =>
        path is ['/', ..] || (Own.Folder is not null && Path.IsPathRooted(path));

    private static void Check(Dependency dependency, bool isSound, string fault)
    {
        if (!isSound)
        {
            throw Problems.InvalidPom.Exception(
                dependency.Location,
                $"The dependency {dependency.Group}:{dependency.Id} {fault}.",
                "Correct it."
            );
        }
    }

    private List<Tag> Expand(IEnumerable<Tag> tags)
    {
        var values = NewInterpolator();
        return [.. tags.Select(tag => tag.Map(text => values.Expand(text)))];
    }

    private Interpolator NewInterpolator() =>
        new(Root.Location, PrefixedField, Property, _jvm.SystemProperty, Field);

    private string? PrefixedField(string name) =>
        name.Split('.', 2) switch
        {
            ["basedir"] => Own.Folder,
            ["project" or "pom", var path] => Field(path),
            _ => null,
        };

    private string? Property(string name) =>
        _lineage.FirstOrDefault(file => file.Properties.ContainsKey(name))?.Properties[name].Text;

    private string? Field(string path) =>
        path switch
        {
            "groupId" => Own.Group,
            "artifactId" => Own.Id,
            "version" => Own.Version,
            "packaging" => Own.Packaging,
            "name" => Root.Value("name"),
            "basedir" => Own.Folder,
            _ => InheritedField(path) ?? DefaultField(path),
        };

    private string? InheritedField(string path)
    {
        var names = path.Split('.');
        Tag? Find(PomFile file) => names.Aggregate((Tag?)file.Root, (tag, name) => tag?[name]);

        return _lineage.Select(Find).FirstOrDefault(tag => tag?.Children.Count == 0)?.Text;
    }

    private string? DefaultField(string path) =>
        path switch
        {
            "build.finalName" => "${project.artifactId}-${project.version}",
            "build.directory" when Own.Folder is not null => "${project.basedir}/target",
            "build.outputDirectory" when Own.Folder is not null =>
                "${project.build.directory}/classes",
            _ => null,
        };
}
