using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Resolution.Maven.Poms;
using PyFlink.Core.Resolution.Maven.Versions;

namespace PyFlink.Core.Resolution.Maven;

/// <summary>What a POM would say in <c>dependencies</c> and <c>dependencyManagement</c>. A BOM is a managed entry, as there.</summary>
internal sealed record MavenRequest(
    IReadOnlyList<Dependency> References,
    IReadOnlyList<Dependency> Management
)
{
    /// <summary>The kinds of item that <see cref="Read"/> reads.</summary>
    public static string[] Kinds =>
        [ItemKinds.MavenReference, ItemKinds.MavenVersion, ItemKinds.MavenBom];

    /// <summary>The <c>Bundle</c> of the references that state it, by their artifacts' keys.</summary>
    public IReadOnlyDictionary<string, bool> Bundle { get; init; } = new Dictionary<string, bool>();

    /// <summary>What <see cref="Read"/> was not told by the user, but by a connector or a library, gives way to what it was.</summary>
    public static MavenRequest Read(Project project, DiagnosticLog log)
    {
        var items = project
            .Items(ItemKinds.MavenReference)
            .ConvertAll(item => new Reference(item, ReadDependency(item, log), item.IsImplicit));
        var own = items.FindAll(reference => !reference.IsImplicit);
        var chosen = new Dictionary<string, Dependency>();
        var bundle = new Dictionary<string, bool>();
        foreach (var (_, dependency, isImplicit) in items)
        {
            var key = dependency.Key;
            if (
                isImplicit
                && (
                    chosen.ContainsKey(key)
                    || own.Exists(each => each.Dependency.Artifact.Key == dependency.Artifact.Key)
                )
            )
            {
                continue;
            }

            if (chosen.TryGetValue(key, out var earlier) && earlier.Version != dependency.Version)
            {
                log.Report(
                    Problems.DuplicateMavenReference.At(
                        dependency.Location,
                        $"{dependency.Artifact.Name} is also named at {earlier.Location}, with another version. This one is used.",
                        "Remove one of them."
                    )
                );
            }

            chosen[key] = dependency;
        }

        foreach (
            var (item, dependency, _) in items
                .Except(own)
                .Concat(own)
                .Where(reference => reference.Item["Bundle"].Text is not null)
        )
        {
            bundle[dependency.Artifact.Key] = item["Bundle"].Flag();
            if (item["Bundle"].Flag() && dependency.Scope is Scopes.Provided or Scopes.Test)
            {
                throw Problems.InvalidSetting.Exception(
                    item.Location,
                    $"A {dependency.Scope} reference cannot be bundled.",
                    "Remove Scope or Bundle."
                );
            }
        }

        var management = project
            .Items(ItemKinds.MavenVersion, ItemKinds.MavenBom)
            .ConvertAll(item => ReadDependency(item, log));
        return new([.. chosen.Values], management) { Bundle = bundle };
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
        var artifact = Artifact.Of(
            named.Group,
            named.Id,
            version,
            isBom ? "pom" : item["Type"].Text?.ToLowerInvariant() ?? named.Type,
            item["Classifier"].Text ?? named.Classifier
        );
        var isOpen = version.Length == 0 || VersionRange.Parse(version, item.Location) is not null;
        if (
            !(isOpen ? artifact with { Version = "0" } : artifact).IsSafe || version.StartsWith('=')
        )
        {
            throw Problems.InvalidCoordinates.Exception(
                item.Location,
                $"'{artifact}' is not valid Maven coordinates.",
                "Write a version such as 1.2.3, or a range such as [1.2,2)."
            );
        }

        return isBom && version.Length == 0
            ? throw Problems.MissingMavenVersion.Exception(
                item.Location,
                $"The BOM {artifact.Name} has no version.",
                "Give it a Version."
            )
            : Dependency.On(artifact, item.Location) with
            {
                Scope = isBom ? Scopes.Import : ReadScope(item["Scope"]),
                Exclusions =
                [
                    .. item["Exclusions"]
                        .List()
                        .SelectMany(each =>
                            each.Split(
                                ',',
                                StringSplitOptions.TrimEntries
                                    | StringSplitOptions.RemoveEmptyEntries
                            )
                        )
                        .Select(each => ReadExclusion(each, item.Location, log)),
                ],
            };
    }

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
        var parts = (text.Contains(':') ? text : text + ":*").Split(
            ':',
            StringSplitOptions.TrimEntries
        );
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
                    $"The exclusion '{text}' matches nothing: as in Maven, * can only be a whole group or artifact.",
                    "Name each artifact, or put the pattern in ExcludeArtifacts."
                )
            );
        }

        return string.Join(':', parts);
    }

    private sealed record Reference(ProjectItem Item, Dependency Dependency, bool IsImplicit);
}
