using System.Collections.Concurrent;
using PyFlink.Core.Resolution.Maven.Poms;
using PyFlink.Core.Resolution.Maven.Repositories;
using PyFlink.Core.Resolution.Maven.Versions;

namespace PyFlink.Core.Resolution.Maven.Graph;

/// <summary>
/// Collects the graph with all its conflicting versions. What lies below an artifact depends only on the exclusions and
/// repositories above it, so every branch is explored at once, and order is imposed afterwards.
/// </summary>
internal sealed class Collector(
    PomLoader poms,
    VersionFinder versions,
    ProjectManagement management,
    CancellationToken cancellation
)
{
    public const int MaximumNodes = 1_000_000;
    public const int MaximumDepth = 256;

    private readonly ConcurrentDictionary<string, Branch> _branches = new();
    private int _nodes;

    public async Task<Branch> CollectAsync(
        IReadOnlyList<Dependency> references,
        RepositoryChain repositories
    )
    {
        var root = new Branch();
        await FillAsync(root, references, new([], repositories, IsDirect: true));
        Link(root, [], []);
        return root;
    }

    /// <summary>Walks depth first, as Maven does. A node whose artifact is already on its path takes that one's dependencies.</summary>
    private static void Link(Branch branch, List<Node> path, HashSet<Branch> linked)
    {
        void Add(List<Node> versions)
        {
            foreach (var node in versions)
            {
                node.Parent = path.LastOrDefault();
                if (node.Problem is { Severity: Severity.Error } failure)
                {
                    throw new DiagnosticException(node.Explain(failure));
                }

                var same = path.FindLast(above =>
                    above.Artifact.Id == node.Artifact.Id && above.Artifact.Key == node.Artifact.Key
                );
                if (same is null && node.Replacements is { } replacements)
                {
                    // Maven drops the rest of a range once one of its versions is relocated.
                    Add(replacements);
                    return;
                }

                branch.All.Add(node);
                node.Below = same?.Below ?? node.Below;
                if (linked.Add(node.Below))
                {
                    List<Node> longer =
                        path.Count < MaximumDepth
                            ? [.. path, node]
                            : throw TooLarge($"{MaximumDepth} levels", path[0]);
                    Link(node.Below, longer, linked);
                }
            }
        }

        branch.Explored.ForEach(Add);
        branch.Remaining.AddRange(branch.All);
    }

    private static DiagnosticException TooLarge(string limit, Node? reference = null) =>
        Problems.LimitExceeded.Exception(
            reference?.Declared.Location,
            $"The Maven dependency graph has more than {limit}.",
            "Exclude a part of it, or narrow its version ranges."
        );

    private static Artifact Relocate(Artifact artifact, Tag to) =>
        artifact with
        {
            Group = to.Value("groupId") is [_, ..] group ? group : artifact.Group,
            Id = to.Value("artifactId") is [_, ..] id ? id : artifact.Id,
            Version = to.Value("version") is [_, ..] version ? version : artifact.Version,
        };

    private async Task FillAsync(Branch branch, IReadOnlyList<Dependency> dependencies, Place place)
    {
        // Each branch gets a fresh stack, and any free core.
        await Task.Yield();
        var wanted = dependencies.Where(each => place.IsDirect || each.IsTransitive).ToList();
        var nodes = await Task.WhenAll(
            wanted.Select(each => FollowAsync(new(each, each.Artifact, each.Scope!), place))
        );
        branch.Explored.AddRange(nodes);
        branch.Excluded.AddRange(wanted.Where((_, index) => nodes[index].Count == 0));
    }

    private async Task<List<Node>> FollowAsync(Edge edge, Place place)
    {
        cancellation.ThrowIfCancellationRequested();

        // Only a relocation's target can have such a scope here: it is selected again, after management.
        if (
            place.Excludes(edge.Artifact)
            || (!place.IsDirect && edge.Scope is Scopes.Test or Scopes.Provided)
        )
        {
            return [];
        }

        edge = management.Apply(edge, place.IsDirect);
        List<Descriptor> descriptors;
        try
        {
            var expanded = await versions.ExpandAsync(
                edge.Artifact,
                place.Repositories,
                cancellation
            );
            descriptors =
            [
                .. await Task.WhenAll(
                    expanded.Select(version => DescribeAsync(edge, version, place.Repositories))
                ),
            ];
        }
        catch (DiagnosticException exception)
        {
            return
            [
                new(edge.Declared, edge.Artifact, place.Repositories)
                {
                    Problem = exception.Diagnostic,
                },
            ];
        }

        return [.. await Task.WhenAll(descriptors.Select(each => ExploreAsync(edge, each, place)))];
    }

    private async Task<Node> ExploreAsync(Edge edge, Descriptor descriptor, Place place)
    {
        if (Interlocked.Increment(ref _nodes) > MaximumNodes)
        {
            throw TooLarge(FormattableString.Invariant($"{MaximumNodes:N0} dependencies"));
        }

        var node = new Node(edge.Declared, descriptor.Artifact, place.Repositories)
        {
            Range = VersionRange.Parse(edge.Artifact.Version),
            StatedScope = edge.Scope,
            IsScopeManaged = edge.IsScopeManaged,
            IsVersionManaged = edge.IsVersionManaged,
            RelocatedFrom = edge.RelocatedFrom,
            Problem = descriptor.Problem,
        };
        if (descriptor.RelocatedFrom.Count > 0)
        {
            node.Replacements = await FollowAsync(
                edge.RelocatedTo(descriptor.Artifact, descriptor.RelocatedFrom),
                place
            );
        }
        else if (
            descriptor.Pom is { Dependencies.Count: > 0 } pom
            && !node.Artifact.IncludesDependencies
        )
        {
            var below = new Place(
                [.. place.Exclusions.Union(edge.Exclusions).Order(StringComparer.Ordinal)],
                place.Repositories.Then(pom.Repositories)
            );
            var fresh = node.Below;
            node.Below = _branches.GetOrAdd(
                $"{node.Artifact}\n{string.Join(' ', below.Exclusions)}\n{below.Repositories.Key}",
                fresh
            );
            if (node.Below == fresh)
            {
                await FillAsync(fresh, pom.Dependencies, below);
            }
        }

        return node;
    }

    /// <summary>Reads a version's POM, and follows its relocations to their end.</summary>
    private async Task<Descriptor> DescribeAsync(
        Edge edge,
        string version,
        RepositoryChain repositories
    )
    {
        var found = new Descriptor(edge.Artifact with { Version = version }, []);
        RepositoryClient.RequireSafe(found.Artifact);
        try
        {
            while (!edge.IsSystem && await poms.LoadAsync(found.Artifact, repositories) is { } pom)
            {
                if (pom.Relocation is null)
                {
                    return found with
                    {
                        Pom = pom,
                        Problem = pom.MissingBom is { } missing
                            ? Problems.UnneededBom.At(
                                null,
                                missing.Cause.Split('\n')[0],
                                "It is passed over: no version that is needed comes from it."
                            )
                            : null,
                    };
                }

                found = new(
                    Relocate(found.Artifact, pom.Relocation),
                    [.. found.RelocatedFrom, found.Artifact]
                );
                if (
                    found.RelocatedFrom.Contains(found.Artifact)
                    || edge.Relocations + found.RelocatedFrom.Count > PomLoader.MaximumDepth
                )
                {
                    throw Problems.PomCycle.Exception(
                        null,
                        $"The relocations of {found.RelocatedFrom[0]} do not end.",
                        "Use another version."
                    );
                }
            }

            return edge.IsSystem
                ? found
                : found with
                {
                    Problem = Problems.MissingPom.At(
                        null,
                        $"{found.Artifact} has no POM, so it is taken to have no dependencies.",
                        "If it has some, add a MavenReference for each."
                    ),
                };
        }
        catch (DiagnosticException exception)
            when (exception.Is(Problems.InvalidPom) || exception.Is(Problems.UnreadableFile))
        {
            return found with
            {
                Problem = Problems.IgnoredPom.At(
                    exception.Diagnostic.Location,
                    $"{exception.Diagnostic.Cause} So {found.Artifact} is taken to have no dependencies, as Maven takes it.",
                    "If it has some, add a MavenReference for each."
                ),
            };
        }
    }

    private sealed record Descriptor(
        Artifact Artifact,
        List<Artifact> RelocatedFrom,
        Pom? Pom = null,
        Diagnostic? Problem = null
    );

    /// <param name="Exclusions">All those on the path, sorted.</param>
    private sealed record Place(
        List<string> Exclusions,
        RepositoryChain Repositories,
        bool IsDirect = false
    )
    {
        public bool Excludes(Artifact artifact) =>
            Exclusions.Count > 0
            && Array.Exists(
                [artifact.Name, artifact.Group + ":*", "*:" + artifact.Id, "*:*"],
                Exclusions.Contains
            );
    }
}
