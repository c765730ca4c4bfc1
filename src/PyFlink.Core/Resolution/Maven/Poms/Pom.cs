using PyFlink.Core.Resolution.Maven.Repositories;

namespace PyFlink.Core.Resolution.Maven.Poms;

/// <summary>A POM's effective model: profiles applied for the target, parents inherited, properties expanded and BOMs imported.</summary>
internal sealed record Pom
{
    private readonly IReadOnlyList<PomFile> _lineage;
    private readonly TargetJvm _jvm;

    /// <summary>The model before its BOMs are imported.</summary>
    /// <param name="lineage">The POM, then its ancestors.</param>
    internal Pom(IReadOnlyList<PomFile> lineage, TargetJvm jvm)
    {
        (_lineage, _jvm) = (lineage, jvm);
        var (dependencies, management) = (lineage[^1].Dependencies, lineage[^1].Management);
        foreach (var child in lineage.Reverse().Skip(1))
        {
            dependencies = Dependency.Merge(child.Dependencies, dependencies);
            management =
                management.Count > 0
                    ? Dependency.Merge(child.Management, management)
                    : child.Management;
        }

        var values = NewInterpolator();
        var own = lineage[0];
        Artifact = new(
            values.Expand(own.Group),
            values.Expand(own.Id),
            values.Expand(own.Version),
            values.Expand(own.Packaging)
        );
        Dependencies = DeclaredDependencies = dependencies.ConvertAll(each =>
            each.Interpolate(values)
        );
        Management = DeclaredManagement = management.ConvertAll(each => each.Interpolate(values));
        Repositories =
        [
            .. lineage
                .SelectMany(file => file.Repositories)
                .DistinctBy(each => each.Id)
                .Select(each =>
                    each with
                    {
                        Id = values.Expand(each.Id),
                        Url = values.Expand(each.Url),
                    }
                ),
        ];
        Relocation = own.Root["distributionManagement"]
            ?["relocation"]?.Map(text => values.Expand(text));
    }

    /// <summary>Its own coordinates, with its packaging as the type.</summary>
    public Artifact Artifact { get; }

    /// <summary>The file as it is written.</summary>
    public Tag Root => _lineage[0].Root;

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

    internal Tag? Relocation { get; }

    /// <summary>The error for the first BOM, of its own or of its BOMs, that no repository has.</summary>
    internal Diagnostic? MissingBom { get; private init; }

    public bool IsActive(Tag profile) => _lineage[0].Sections.Contains(profile);

    /// <summary>The text with its <c>${...}</c> replaced.</summary>
    public string Expand(string text) => NewInterpolator().Expand(text);

    /// <summary>The <c>properties</c> of the POM, its profiles and its ancestors, expanded.</summary>
    public IReadOnlyList<Tag> Properties() =>
        Expand(
            _lineage
                .SelectMany(file => file.Properties.Values)
                .DistinctBy(property => property.Name)
        );

    /// <summary>
    /// The build's <c>plugin</c> elements, merged with profiles, ancestors and pluginManagement, and expanded.
    /// Each execution's <c>configuration</c> includes its plugin's.
    /// </summary>
    public IReadOnlyList<Tag> Plugins() => Expand(BuildPlugins.Of(_lineage));

    /// <summary>Applies the management that results from importing the BOMs, and checks what Maven checks of any POM.</summary>
    internal Pom WithManagement(IReadOnlyList<Dependency> management, Diagnostic? missingBom)
    {
        var dependencies = Dependency.ApplyManagement(DeclaredDependencies, management);
        var pom = this with
        {
            Management = management,
            Dependencies = dependencies,
            MissingBom = missingBom,
        };
        if (
            !Artifact.IsId(Artifact.Group)
            || !Artifact.IsId(Artifact.Id)
            || Artifact.Version.Length == 0
            || Field("modelVersion") is null
        )
        {
            throw Problems.InvalidPom.Exception(
                Root.Location,
                "The POM lacks a valid modelVersion, groupId, artifactId or version.",
                "State all four."
            );
        }

        foreach (var entry in pom.Dependencies.Concat(DeclaredManagement))
        {
            Check(
                entry,
                Artifact.IsId(entry.Group) && Artifact.IsId(entry.Id),
                "has no valid groupId and artifactId"
            );
            Check(
                entry,
                entry.Scope == Scopes.System
                    ? IsAbsolute(entry.SystemPath)
                    : string.IsNullOrEmpty(entry.SystemPath),
                "needs both the system scope and an absolute systemPath, or neither"
            );
        }

        foreach (var dependency in dependencies)
        {
            Check(dependency, dependency.Type.Length > 0, "has an empty type");
            Check(
                dependency,
                dependency.Version is [_, ..] || missingBom is not null,
                "has no version"
            );
            if (dependency is { Version: null, IsTransitive: true })
            {
                throw new DiagnosticException(missingBom!);
            }
        }

        return pom;
    }

    private bool IsAbsolute(string? path) =>
        path is ['/', ..] || (_lineage[0].Folder is not null && Path.IsPathRooted(path));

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
        new(
            Root.Location,
            name =>
                name == "basedir" ? _lineage[0].Folder
                : name.Split('.', 2) is ["project" or "pom", var path] ? Field(path)
                : null,
            name =>
                _lineage
                    .Select(file => file.Properties.GetValueOrDefault(name)?.Text)
                    .FirstOrDefault(value => value is not null),
            _jvm.SystemProperty,
            Field
        );

    private string? Field(string path) =>
        path switch
        {
            "groupId" => _lineage[0].Group,
            "artifactId" => _lineage[0].Id,
            "version" => _lineage[0].Version,
            "packaging" => _lineage[0].Packaging,
            "name" => Root.Value("name"),
            "basedir" => _lineage[0].Folder,
            _ => _lineage
                .Select(file =>
                    path.Split('.').Aggregate((Tag?)file.Root, (tag, name) => tag?[name])
                )
                .FirstOrDefault(tag => tag is { Children.Count: 0 })
                ?.Text
                ?? DefaultField(path),
        };

    private string? DefaultField(string path) =>
        path switch
        {
            "build.finalName" => "${project.artifactId}-${project.version}",
            "build.directory" when _lineage[0].Folder is not null => "${project.basedir}/target",
            "build.outputDirectory" when _lineage[0].Folder is not null =>
                "${project.build.directory}/classes",
            _ => null,
        };
}
