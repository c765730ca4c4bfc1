using System.Collections.Concurrent;
using PyFlink.Core.Resolution.Maven.Poms;
using PyFlink.Core.Resolution.Maven.Repositories;
using PyFlink.Core.Resolution.Maven.Versions;

namespace PyFlink.Core.Resolution.Maven.Graph;

/// <summary>
/// Collects the graph with all its conflicting versions. What lies below an artifact depends only
/// on the exclusions and repositories above it, so every branch is explored at once, and order is
/// imposed afterwards.
/// </summary>
internal sealed class DependencyCollector(
    PomLoader poms,
    VersionResolver versions,
    DependencyManager management,
    CancellationToken cancellation
)
{
    public const int MaximumNodes = 1_000_000;
    public const int MaximumDepth = 256;

    private const string AddReferences = "If it has some, add a MavenReference for each.";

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

    /// <summary>Depth first, as in Maven. A cycle takes its ancestor's children.</summary>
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
                node.Children = same?.Children ?? node.Children;
                if (linked.Add(node.Children))
                {
                    if (path.Count >= MaximumDepth)
                    {
                        throw TooLarge($"{MaximumDepth} levels", path[0]);
                    }

                    Link(node.Children, [.. path, node], linked);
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

    private async Task FillAsync(
        Branch branch,
        IReadOnlyList<Dependency> dependencies,
        Context context
    )
    {
        // Each branch gets a fresh stack, and any free core.
        await Task.Yield();
        var wanted = dependencies.Where(each => context.IsDirect || each.IsTransitive).ToList();
        var nodes = await Task.WhenAll(
            wanted.Select(each => FollowAsync(new(each, each.Artifact, each.Scope!), context))
        );
        branch.Explored.AddRange(nodes);
        branch.Excluded.AddRange(wanted.Where((_, index) => nodes[index].Count == 0));
    }

    private async Task<List<Node>> FollowAsync(Edge edge, Context context)
    {
        cancellation.ThrowIfCancellationRequested();

        // Only a relocation's target can have such a scope here: it is selected again.
        var isOutOfScope = !context.IsDirect && edge.Scope is Scopes.Test or Scopes.Provided;
        if (isOutOfScope || context.Excludes(edge.Artifact))
        {
            return [];
        }

        edge = management.Apply(edge, context.IsDirect);
        var chain = context.Repositories;
        Descriptor[] descriptors;
        try
        {
            var offered = await versions.ResolveRangeAsync(edge.Artifact, chain, cancellation);
            var reads = offered.Select(version => ReadDescriptorAsync(edge, version, chain));
            descriptors = await Task.WhenAll(reads);
        }
        catch (DiagnosticException exception)
        {
            var problem = exception.Diagnostic;
            return [new(edge.Declared, edge.Artifact, chain) { Problem = problem }];
        }

        var nodes = descriptors.Select(each => ExploreAsync(edge, each, context));
        return [.. await Task.WhenAll(nodes)];
    }

    private async Task<Node> ExploreAsync(Edge edge, Descriptor descriptor, Context context)
    {
        if (Interlocked.Increment(ref _nodes) > MaximumNodes)
        {
            throw TooLarge(FormattableString.Invariant($"{MaximumNodes:N0} dependencies"));
        }

        var node = new Node(edge.Declared, descriptor.Artifact, context.Repositories)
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
            var relocated = edge.RelocatedTo(descriptor.Artifact, descriptor.RelocatedFrom);
            node.Replacements = await FollowAsync(relocated, context);
            return node;
        }

        var pom = descriptor.Pom;
        if (pom is null || pom.Dependencies.Count == 0 || node.Artifact.IncludesDependencies)
        {
            return node;
        }

        var derived = new Context(
            [.. context.Exclusions.Union(edge.Exclusions).Order(StringComparer.Ordinal)],
            context.Repositories.Then(pom.Repositories)
        );
        var fresh = node.Children;
        node.Children = _branches.GetOrAdd($"{node.Artifact}\n{derived.Key}", fresh);
        if (node.Children == fresh)
        {
            await FillAsync(fresh, pom.Dependencies, derived);
        }

        return node;
    }

    /// <summary>Reads a version's POM, and follows its relocations to their end.</summary>
    private async Task<Descriptor> ReadDescriptorAsync(
        Edge edge,
        string version,
        RepositoryChain repositories
    )
    {
        var found = new Descriptor(edge.Artifact with { Version = version }, []);
        RepositoryClient.RequireSafe(found.Artifact);
        if (edge.IsSystem)
        {
            return found;
        }

        try
        {
            while (await poms.LoadAsync(found.Artifact, repositories) is { } pom)
            {
                if (pom.Relocation is null)
                {
                    return found with { Pom = pom, Problem = UnneededBom(pom) };
                }

                var target = Relocate(found.Artifact, pom.Relocation);
                found = new(target, [.. found.RelocatedFrom, found.Artifact]);
                var relocations = edge.Relocations + found.RelocatedFrom.Count;
                if (found.RelocatedFrom.Contains(target) || relocations > PomLoader.MaximumDepth)
                {
                    throw Problems.PomCycle.Exception(
                        null,
                        $"The relocations of {found.RelocatedFrom[0]} do not end.",
                        "Use another version."
                    );
                }
            }

            var cause = $"{found.Artifact} has no POM, so it is taken to have no dependencies.";
            return found with { Problem = Problems.MissingPom.At(null, cause, AddReferences) };
        }
        catch (DiagnosticException exception)
            when (exception.Is(Problems.InvalidPom) || exception.Is(Problems.UnreadableFile))
        {
            var ignored = Problems.IgnoredPom.At(
                exception.Diagnostic.Location,
                $"{exception.Diagnostic.Cause} So {found.Artifact} is taken to have no "
                    + "dependencies, as Maven takes it.",
                AddReferences
            );
            return found with { Problem = ignored };
        }
    }

    private static Diagnostic? UnneededBom(Pom pom)
    {
        const string Fix = "It is passed over: no version that is needed comes from it.";
        var cause = pom.MissingBom?.Cause.Split('\n')[0];
        return cause is null ? null : Problems.UnneededBom.At(null, cause, Fix);
    }

    private sealed record Descriptor(
        Artifact Artifact,
        List<Artifact> RelocatedFrom,
        Pom? Pom = null,
        Diagnostic? Problem = null
    );

    /// <param name="Exclusions">All those on the path, sorted.</param>
    private sealed record Context(
        List<string> Exclusions,
        RepositoryChain Repositories,
        bool IsDirect = false
    )
    {
        public string Key => $"{string.Join(' ', Exclusions)}\n{Repositories.Key}";

        public bool Excludes(Artifact artifact) =>
            Exclusions.Count > 0
            && Array.Exists(
                [artifact.Name, artifact.Group + ":*", "*:" + artifact.Id, "*:*"],
                Exclusions.Contains
            );
    }
}
