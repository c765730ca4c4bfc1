using PyFlink.Core.Resolution.Maven.Poms;

namespace PyFlink.Core.Resolution.Maven.Graph;

/// <summary>The project's dependencyManagement. Unlike a library's, it reaches the whole graph, and overrides what POMs state.</summary>
internal sealed class ProjectManagement(IReadOnlyList<Dependency> entries)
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
            if (
                !isDirect
                && entry.Version is [_, ..] version
                && edge is { IsVersionManaged: false, KeepsVersion: false }
            )
            {
                edge = edge with
                {
                    Artifact = edge.Artifact with { Version = version },
                    IsVersionManaged = true,
                };
            }

            if (!isDirect && entry.Scope is [_, ..] scope && !edge.IsScopeManaged)
            {
                edge = edge with { Scope = scope, IsScopeManaged = true };
            }
        }

        return edge;
    }
}
