using PyFlink.Core.Resolution.Maven.Poms;

namespace PyFlink.Core.Resolution.Maven.Graph;

/// <summary>The project's dependencyManagement, which overrides every POM in the graph.</summary>
internal sealed class DependencyManager(IReadOnlyList<Dependency> entries)
{
    private readonly ILookup<string, Dependency> _entries = entries.ToLookup(entry =>
        entry.Artifact.Key
    );

    /// <param name="isDirect">The project's own references keep their versions and scopes.</param>
    public Edge Apply(Edge edge, bool isDirect)
    {
        foreach (var entry in _entries[edge.Artifact.Key])
        {
            edge = edge with { Exclusions = [.. edge.Exclusions, .. entry.Exclusions] };
            var keepsVersion = isDirect || edge.IsVersionManaged || edge.KeepsVersion;
            if (!keepsVersion && entry.Version is [_, ..] version)
            {
                var artifact = edge.Artifact with { Version = version };
                edge = edge with { Artifact = artifact, IsVersionManaged = true };
            }

            if (!isDirect && entry.Scope is [_, ..] scope && !edge.IsScopeManaged)
            {
                edge = edge with { Scope = scope, IsScopeManaged = true };
            }
        }

        return edge;
    }
}
