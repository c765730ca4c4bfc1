namespace PyFlink.Core.Resolution.Maven.Poms;

/// <summary>A dependency or a managed entry. Management fills what is null, not empty.</summary>
internal sealed record Dependency(string Group, string Id, string? Version, Location Location)
{
    public string Type { get; init; } = "jar";

    public string? Classifier { get; init; }

    public string? Scope { get; init; }

    public string? SystemPath { get; init; }

    public string? Optional { get; init; }

    /// <summary>Each is <c>group:artifact</c>, where either part may be <c>*</c>.</summary>
    public IReadOnlyList<string> Exclusions { get; init; } = [];

    public bool IsOptional => string.Equals(Optional, "true", StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether it reaches those who depend on its POM.</summary>
    public bool IsTransitive => !IsOptional && Scope is not (Scopes.Test or Scopes.Provided);

    public bool IsBom => Type == "pom" && Scope == Scopes.Import;

    public Artifact Artifact => Artifact.Of(Group, Id, Version ?? "", Type, Classifier);

    /// <summary>What inheritance and management match entries by.</summary>
    public string Key =>
        Classifier is null ? $"{Group}:{Id}:{Type}" : $"{Group}:{Id}:{Type}:{Classifier}";

    public static Dependency On(Artifact artifact, Location location) =>
        new(artifact.Group, artifact.Id, artifact.Version is "" ? null : artifact.Version, location)
        {
            Type = artifact.Type,
            Classifier = artifact.Classifier is "" ? null : artifact.Classifier,
        };

    public static Dependency Read(Tag tag) =>
        new(
            tag.Value("groupId") ?? "",
            tag.Value("artifactId") ?? "",
            tag.Value("version"),
            tag.Location
        )
        {
            Type = tag.Value("type") ?? "jar",
            Classifier = tag.Value("classifier"),
            Scope = tag.Value("scope"),
            SystemPath = tag.Value("systemPath"),
            Optional = tag.Value("optional"),
            Exclusions =
            [
                .. tag.List("exclusions", "exclusion")
                    .Select(each => $"{each.Value("groupId")}:{each.Value("artifactId")}"),
            ],
        };

    /// <summary>
    /// One entry for each key: the last of <paramref name="entries"/> in the place of the first,
    /// then the new keys of the rest.
    /// </summary>
    public static List<Dependency> Merge(
        IEnumerable<Dependency> entries,
        IEnumerable<Dependency> fallbacks
    )
    {
        var byKey = new Dictionary<string, Dependency>();
        foreach (var entry in entries)
        {
            byKey[entry.Key] = entry;
        }

        foreach (var fallback in fallbacks)
        {
            byKey.TryAdd(fallback.Key, fallback);
        }

        return [.. byKey.Values];
    }

    /// <summary>Fills the gaps of a POM's dependencies from its management and defaults.</summary>
    public static List<Dependency> ApplyManagement(
        IReadOnlyList<Dependency> dependencies,
        IReadOnlyList<Dependency> management
    )
    {
        var result = dependencies.ToList();
        var places = new Dictionary<string, int>();
        var ids = new HashSet<string>();
        for (var i = 0; i < result.Count; i++)
        {
            places[result[i].Key] = i;
            ids.Add(result[i].Id);
        }

        foreach (var managed in management)
        {
            if (ids.Contains(managed.Id) && places.TryGetValue(managed.Key, out var place))
            {
                var own = result[place];
                result[place] = own with
                {
                    Version = own.Version ?? managed.Version,
                    Scope = own.Scope ?? managed.Scope,
                    SystemPath = own.SystemPath ?? managed.SystemPath,
                    Exclusions = own.Exclusions.Count > 0 ? own.Exclusions : managed.Exclusions,
                };
            }
        }

        return result.ConvertAll(each =>
            string.IsNullOrEmpty(each.Scope) ? each with { Scope = Scopes.Compile } : each
        );
    }

    public Dependency Interpolate(Interpolator values) =>
        new(values.Expand(Group), values.Expand(Id), values.Expand(Version), Location)
        {
            Type = values.Expand(Type),
            Classifier = values.Expand(Classifier),
            Scope = values.Expand(Scope),
            SystemPath = values.Expand(SystemPath),
            Optional = values.Expand(Optional),
            Exclusions =
                Exclusions.Count == 0
                    ? Exclusions
                    : [.. Exclusions.Select(exclusion => values.Expand(exclusion))],
        };
}
