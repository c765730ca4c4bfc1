using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Resolution.Maven.Poms;
using PyFlink.Core.Resolution.Maven.Versions;

namespace PyFlink.Core.Resolution.Maven;

/// <summary>A POM's <c>dependencies</c> and <c>dependencyManagement</c>, BOMs included.</summary>
internal sealed record MavenRequest(
    IReadOnlyList<Dependency> References,
    IReadOnlyList<Dependency> Management
)
{
    /// <summary>The kinds of item that <see cref="Read"/> reads.</summary>
    public static string[] Kinds =>
        [ItemKinds.MavenReference, ItemKinds.MavenVersion, ItemKinds.MavenBom];

    /// <summary>The <c>Bundle</c> of the references that state it, by artifact key.</summary>
    public IReadOnlyDictionary<string, bool> Bundle { get; init; } = new Dictionary<string, bool>();

    /// <summary>What a connector or a library asks for gives way to what the user does.</summary>
    public static MavenRequest Read(Project project, DiagnosticLog log)
    {
        var references = project
            .Items(ItemKinds.MavenReference)
            .ConvertAll(item => new Reference(item, ReadDependency(item, log), item.IsImplicit));
        var chosen = Choose(references, log);
        var bundle = ReadBundle(references);
        var management = project
            .Items(ItemKinds.MavenVersion, ItemKinds.MavenBom)
            .ConvertAll(item => ReadDependency(item, log));
        return new(chosen, management) { Bundle = bundle };
    }

    /// <summary>The coordinates in an item's name, with its metadata laid over them.</summary>
    public static Artifact ArtifactOf(ProjectItem item)
    {
        var named = Artifact.Parse(item.Include, item.Location);
        return Artifact.Of(
            named.Group,
            named.Id,
            item["Version"].Text ?? named.Version,
            item["Type"].Text?.ToLowerInvariant() ?? named.Type,
            item["Classifier"].Text ?? named.Classifier
        );
    }

    private static List<Dependency> Choose(List<Reference> references, DiagnosticLog log)
    {
        var own = references.Where(each => !each.IsImplicit);
        var ownKeys = own.Select(each => each.Dependency.Artifact.Key).ToHashSet();
        var chosen = new Dictionary<string, Dependency>();
        foreach (var (_, dependency, isImplicit) in references)
        {
            var earlier = chosen.GetValueOrDefault(dependency.Key);
            if (isImplicit && (earlier is not null || ownKeys.Contains(dependency.Artifact.Key)))
            {
                continue;
            }

            if (earlier is not null && earlier.Version != dependency.Version)
            {
                log.Report(
                    Problems.DuplicateMavenReference.At(
                        dependency.Location,
                        $"{dependency.Artifact.Name} is also named at {earlier.Location}, "
                            + "with another version. This one is used.",
                        "Remove one of them."
                    )
                );
            }

            chosen[dependency.Key] = dependency;
        }

        return [.. chosen.Values];
    }

    private static Dictionary<string, bool> ReadBundle(List<Reference> references)
    {
        var bundle = new Dictionary<string, bool>();
        var stating = references.FindAll(each => each.Item["Bundle"].Text is not null);
        var own = stating.FindAll(each => !each.IsImplicit);
        foreach (var (item, dependency, _) in stating.Except(own).Concat(own))
        {
            var isBundled = item["Bundle"].Flag();
            if (isBundled && dependency.Scope is Scopes.Provided or Scopes.Test)
            {
                throw Problems.InvalidSetting.Exception(
                    item.Location,
                    $"A {dependency.Scope} reference cannot be bundled.",
                    "Remove Scope or Bundle."
                );
            }

            bundle[dependency.Artifact.Key] = isBundled;
        }

        return bundle;
    }

    private static Dependency ReadDependency(ProjectItem item, DiagnosticLog log)
    {
        var named = Artifact.Parse(item.Include, item.Location);
        var version = item["Version"].Text ?? named.Version;
        if (named.Version.Length > 0 && version != named.Version)
        {
            throw Problems.InvalidCoordinates.Exception(
                item.Location,
                $"'{item.Include}' also has the Version {version}.",
                "State the version once."
            );
        }

        var isBom = item.Kind == ItemKinds.MavenBom;
        var artifact = ArtifactOf(isBom ? item.With("Type", "pom") : item);
        var isOpen = version.Length == 0 || VersionRange.Parse(version, item.Location) is not null;
        var isSafe = isOpen ? artifact.IsSafeBesidesVersion : artifact.IsSafe;
        if (!isSafe || version.StartsWith('='))
        {
            throw Problems.InvalidCoordinates.Exception(
                item.Location,
                $"'{artifact}' is not valid Maven coordinates.",
                "Write a version such as 1.2.3, or a range such as [1.2,2)."
            );
        }

        if (isBom && version.Length == 0)
        {
            throw Problems.MissingMavenVersion.Exception(
                item.Location,
                $"The BOM {artifact.Name} has no version.",
                "Give it a Version."
            );
        }

        var exclusions = item["Exclusions"].List().SelectMany(SplitAtCommas);
        return Dependency.On(artifact, item.Location) with
        {
            Scope = isBom ? Scopes.Import : ReadScope(item["Scope"]),
            Exclusions = [.. exclusions.Select(each => ReadExclusion(each, item.Location, log))],
        };
    }

    private static string[] SplitAtCommas(string text) =>
        text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static string? ReadScope(Setting setting) =>
        setting.Text?.ToLowerInvariant() switch
        {
            null => null,
            (Scopes.Compile or Scopes.Runtime or Scopes.Provided or Scopes.Test) and var scope =>
                scope,
            Scopes.System => throw setting.Invalid("Name a local jar with JarReference."),
            Scopes.Import => throw setting.Invalid("Name a BOM with MavenBom."),
            _ => throw setting.Invalid("Write compile, runtime, provided or test."),
        };

    private static string ReadExclusion(string text, Location location, DiagnosticLog log)
    {
        var whole = text.Contains(':') ? text : text + ":*";
        var parts = whole.Split(':', StringSplitOptions.TrimEntries);
        if (parts.Length != 2 || !parts.All(part => Artifact.IsId(part.Replace('*', '_'))))
        {
            throw Problems.InvalidCoordinates.Exception(
                location,
                $"'{text}' is not an exclusion.",
                "Write group:artifact, where either may be *."
            );
        }

        if (parts.Any(part => part != "*" && part.Contains('*')))
        {
            log.Report(
                Problems.IdleExclusion.At(
                    location,
                    $"The exclusion '{text}' matches nothing: "
                        + "as in Maven, * can only be a whole group or artifact.",
                    "Name each artifact, or put the pattern in ExcludeArtifacts."
                )
            );
        }

        return string.Join(':', parts);
    }

    private sealed record Reference(ProjectItem Item, Dependency Dependency, bool IsImplicit);
}
