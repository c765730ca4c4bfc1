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
    public Branch? Root { get; init; }

    /// <summary>Reports on the artifacts that won. Losers' faults are of no consequence.</summary>
    public void ReportProblems(DiagnosticLog log)
    {
        var said = new HashSet<Diagnostic>();
        var used = Artifacts.Where(each => each.Scope != Scopes.Test);
        foreach (var node in used.Select(each => each.Node).OfType<Node>())
        {
            if (node.Problem is { } problem && said.Add(problem))
            {
                log.Report(node.Explain(problem));
            }

            if (node is { Parent: null, RelocatedFrom: [var old, ..] })
            {
                var cause = $"{old} has moved to {node}, which is used.";
                log.Report(
                    Problems.RelocatedArtifact.At(
                        node.Declared.Location,
                        cause,
                        "Name that instead."
                    )
                );
            }
        }
    }
}
