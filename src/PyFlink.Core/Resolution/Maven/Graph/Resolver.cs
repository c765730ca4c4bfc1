using PyFlink.Core.Resolution.Maven.Poms;
using PyFlink.Core.Resolution.Maven.Repositories;
using PyFlink.Core.Resolution.Maven.Versions;

namespace PyFlink.Core.Resolution.Maven.Graph;

/// <summary>From a request to the artifacts that Maven 3.9 would choose.</summary>
internal sealed class Resolver(
    RepositoryClient client,
    TargetJvm jvm,
    CancellationToken cancellation
)
{
    public async Task<ResolvedGraph> ResolveAsync(
        MavenRequest request,
        IReadOnlyDictionary<string, string> pins
    )
    {
        var versions = new VersionResolver(client, pins);
        var poms = new PomLoader(client, versions, jvm, cancellation);
        var management = await poms.ImportForProjectAsync(request.Management);
        var references = Dependency.ApplyManagement(request.References, management);
        if (references.Find(reference => string.IsNullOrEmpty(reference.Version)) is { } bare)
        {
            throw Problems.MissingMavenVersion.Exception(
                bare.Location,
                $"{bare.Artifact.Name} has no version, "
                    + "and no MavenVersion or MavenBom gives it one.",
                $"""Write <MavenReference Include="{bare.Artifact.Name}" Version="..." />."""
            );
        }

        var collector = new DependencyCollector(poms, versions, new(management), cancellation);
        var root = await collector.CollectAsync(references, client.Configured);
        if (ConflictResolver.Resolve(root, cancellation) is { } conflict)
        {
            if (pins.Count == 0)
            {
                throw ConflictResolver.Unsolvable(conflict);
            }

            // A pin holds only as long as the ranges allow. If none is this artifact's, those above
            // it may be the cause.
            var kept = Without(pins, conflict.Select(each => each.Node));
            return await ResolveAsync(request, kept.Count < pins.Count ? kept : []);
        }

        var winners = ConflictResolver.Winners(root);
        var reached = winners.SelectMany(node => node.Children.All).Concat(root.All);
        var overtaken = reached.Where(node => IsOvertaken(node, pins)).ToList();
        if (overtaken.Count > 0)
        {
            return await ResolveAsync(request, Without(pins, overtaken));
        }

        return new(await DescribeAsync(winners, root, versions), versions.Pins) { Root = root };
    }

    private static string PinKey(Node node) => $"{node.Artifact.Name}:{node.Range}";

    /// <summary>
    /// Once a version above a range's pin has won, the range must offer it too, or the order is not
    /// Maven's.
    /// </summary>
    private static bool IsOvertaken(Node node, IReadOnlyDictionary<string, string> pins) =>
        node is { Range: not null, Group.Winner: { } winner }
        && pins.TryGetValue(PinKey(node), out var pin)
        && MavenVersion.Compare(winner.Version, new(pin)) > 0;

    private static Dictionary<string, string> Without(
        IReadOnlyDictionary<string, string> pins,
        IEnumerable<Node> nodes
    ) => pins.Keys.Except(nodes.Select(PinKey)).ToDictionary(key => key, key => pins[key]);

    private async Task<ResolvedArtifact[]> DescribeAsync(
        List<Node> winners,
        Branch root,
        VersionResolver versions
    )
    {
        var present = winners.ToHashSet();
        async Task<ResolvedArtifact> DescribeOneAsync(Node node)
        {
            var references = root.All.Where(direct => direct.Group == node.Group);
            var needed = node
                .Children.All.Where(child => Brings(node, child))
                .Select(child => child.Group.Winner)
                .OfType<Node>()
                .Where(winner => winner != node && present.Contains(winner));
            return new(await ResolveSnapshotAsync(node, versions), node.Group.Scope)
            {
                Node = node,
                NamedAs = [.. references.Select(direct => direct.Declared.Artifact.Key).Distinct()],
                Needs = [.. needed.Select(winner => winner.Artifact.Key).Distinct()],
            };
        }

        return await Task.WhenAll(winners.Select(DescribeOneAsync));
    }

    /// <summary>No test or provided dependency is why a jar is needed at run time.</summary>
    private static bool Brings(Node parent, Node child) =>
        Scopes.IsNeededAtRunTime(child.DeriveScope(parent.Group.Scope))
        || !Scopes.IsNeededAtRunTime(child.Group.Scope);

    private async Task<Artifact> ResolveSnapshotAsync(Node node, VersionResolver versions)
    {
        try
        {
            if (node.Artifact.Type == "pom" && node.Problem?.Code == Problems.MissingPom.Code)
            {
                var tried = client.Tried(node.Repositories, node.Artifact.IsSnapshot);
                throw MavenSession.Missing(node.Artifact, tried);
            }

            return node.Group.Scope is Scopes.Test or Scopes.System
                ? node.Artifact
                : await versions.ResolveSnapshotAsync(
                    node.Artifact,
                    node.Repositories,
                    cancellation
                );
        }
        catch (DiagnosticException exception)
        {
            throw new DiagnosticException(node.Explain(exception.Diagnostic));
        }
    }
}
