using PyFlink.Core.Resolution.Maven.Graph;

namespace PyFlink.Core.Resolution.Maven;

/// <param name="Artifacts">Of every scope and type, in class path order.</param>
/// <param name="Pins">What each range, snapshot, <c>LATEST</c> and <c>RELEASE</c> meant.</param>
internal sealed record ResolvedGraph(
    IReadOnlyList<ResolvedArtifact> Artifacts,
    IReadOnlyDictionary<string, string> Pins
)
{
    /// <summary>Null when it comes from the lock file.</summary>
    internal Branch? Root { get; init; }

    /// <summary>What the user should know of the artifacts that won. Losers' faults are of no consequence.</summary>
    public IEnumerable<Diagnostic> Remarks()
    {
        var said = new HashSet<Diagnostic>();
        foreach (
            var node in Artifacts
                .Where(each => each.Scope != Scopes.Test)
                .Select(each => each.Node)
                .OfType<Node>()
        )
        {
            if (node.Problem is { } problem && said.Add(problem))
            {
                yield return node.Explain(problem);
            }

            if (node is { Parent: null, RelocatedFrom: [var old, ..] })
            {
                yield return Problems.RelocatedArtifact.At(
                    node.Declared.Location,
                    $"{old} has moved to {node}, which is used.",
                    "Name that instead."
                );
            }
        }
    }
}
