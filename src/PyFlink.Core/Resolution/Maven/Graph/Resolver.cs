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
        var versions = new VersionFinder(client, pins);
        var poms = new PomLoader(client, versions, jvm, cancellation);
        var management = await poms.ImportForProjectAsync(request.Management);
        var references = Dependency.ApplyManagement(request.References, management);
        if (references.Find(reference => string.IsNullOrEmpty(reference.Version)) is { } bare)
        {
            throw Problems.MissingMavenVersion.Exception(
                bare.Location,
                $"{bare.Artifact.Name} has no version, and no MavenVersion or MavenBom gives it one.",
                $"""Write <MavenReference Include="{bare.Artifact.Name}" Version="..." />."""
            );
        }

        var root = await new Collector(poms, versions, new(management), cancellation).CollectAsync(
            references,
            client.Configured
        );
        if (Mediator.Settle(root, cancellation) is { } conflict)
        {
            // A pin holds only as long as the ranges allow. If none is this artifact's, those above it may be the cause.
            var kept = Without(pins, conflict.Select(each => each.Node));
            return pins.Count > 0
                ? await ResolveAsync(request, kept.Count < pins.Count ? kept : [])
                : throw Mediator.Unsolvable(conflict);
        }

        var winners = Mediator.Winners(root);
        var overtaken = winners
            .SelectMany(node => node.Below.All)
            .Concat(root.All)
            .Where(node => IsOvertaken(node, pins))
            .ToList();
        return overtaken.Count > 0
            ? await ResolveAsync(request, Without(pins, overtaken))
            : new(await DescribeAsync(winners, root, versions), versions.Pins) { Root = root };
    }

    private static string PinKey(Node node) => $"{node.Artifact.Name}:{node.Range}";

    /// <summary>Once a version above a range's pin has won, the range must offer it too, or the order is not Maven's.</summary>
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
        VersionFinder versions
    )
    {
        var present = winners.ToHashSet();
        return await Task.WhenAll(
            winners.Select(async node => new ResolvedArtifact(
                await StampAsync(node, versions),
                node.Group.Scope
            )
            {
                Node = node,
                NamedAs =
                [
                    .. root
                        .All.Where(direct => direct.Group == node.Group)
                        .Select(direct => direct.Declared.Artifact.Key)
                        .Distinct(),
                ],
                Needs =
                [
                    .. node
                        .Below.All.Where(lower => Brings(node, lower))
                        .Select(lower => lower.Group.Winner)
                        .OfType<Node>()
                        .Where(winner => winner != node && present.Contains(winner))
                        .Select(winner => winner.Artifact.Key)
                        .Distinct(),
                ],
            })
        );
    }

    /// <summary>A test or provided dependency is not why an artifact is on the runtime class path, even if it depends on it.</summary>
    private static bool Brings(Node upper, Node lower) =>
        Scopes.IsNeededAtRunTime(lower.ScopeBelow(upper.Group.Scope))
        || !Scopes.IsNeededAtRunTime(lower.Group.Scope);

    private async Task<Artifact> StampAsync(Node node, VersionFinder versions)
    {
        try
        {
            if (
                node is { Artifact.Type: "pom", Problem.Code: var code }
                && code == Problems.MissingPom.Code
            )
            {
                throw MavenSession.Missing(
                    node.Artifact,
                    client.Tried(node.Repositories, node.Artifact.IsSnapshot)
                );
            }

            return node.Group.Scope is Scopes.Test or Scopes.System
                ? node.Artifact
                : await versions.StampAsync(node.Artifact, node.Repositories, cancellation);
        }
        catch (DiagnosticException exception)
        {
            throw new DiagnosticException(node.Explain(exception.Diagnostic));
        }
    }
}
