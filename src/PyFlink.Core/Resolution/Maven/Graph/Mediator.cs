using PyFlink.Core.Resolution.Maven.Versions;

namespace PyFlink.Core.Resolution.Maven.Graph;

/// <summary>Settles conflicts as Maven does: the nearest version wins, within every range that asks for the artifact.</summary>
internal static class Mediator
{
    /// <summary>Gives each group its winner and scope, and takes the losers out of the graph.</summary>
    /// <returns>The occurrences of the first group whose ranges leave no version, or null when all went well.</returns>
    public static List<Occurrence>? Settle(Branch root, CancellationToken cancellation)
    {
        foreach (var group in ConflictOrder.Of(root))
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var member in group.Cycle)
            {
                member.IsOpen = true;
            }

            var occurrences = Occurrences.Of(group, root);
            group.IsOpen = true;
            if (occurrences.Count == 0)
            {
                continue;
            }

            if (ChooseVersion(group, occurrences) is not { Node: var winner })
            {
                return occurrences;
            }

            (group.Winner, group.Scope) = (winner, ChooseScope(winner, occurrences));
            foreach (var loser in occurrences.Where(occurrence => occurrence.Node != winner))
            {
                loser.Within.Branch.Remaining.Remove(loser.Node);
            }
        }

        return null;
    }

    /// <summary>The winners in depth-first pre-order, which is the order of the class path. Each is given its final parent.</summary>
    public static List<Node> Winners(Branch root)
    {
        var winners = new List<Node>();
        var seen = new HashSet<Node>();
        void Walk(Branch branch, Node? parent)
        {
            foreach (
                var node in branch.Remaining.Where(node =>
                    node.Group.Winner == node && seen.Add(node)
                )
            )
            {
                node.Parent = parent;
                winners.Add(node);
                Walk(node.Below, node);
            }
        }

        Walk(root, null);
        return winners;
    }

    public static DiagnosticException Unsolvable(List<Occurrence> occurrences)
    {
        var ranges = occurrences
            .Select(each => each.Node)
            .Where(node => node.Range is not null)
            .DistinctBy(node => node.Range!.Text)
            .ToList();
        var lines = ranges.Select(node =>
            $"\n  {node.Range} from {(node.Parent is null ? "the project" : string.Join(" -> ", node.Parent.Path()))}"
        );
        return Problems.MavenVersionConflict.Exception(
            ranges[^1].Path()[0].Declared.Location,
            $"No version of {ranges[0].Artifact.Name} is within all of these ranges:{string.Concat(lines)}",
            $"""Choose one with <MavenVersion Include="{ranges[0].Artifact.Name}" Version="..." />, or exclude it somewhere."""
        );
    }

    /// <summary>Maven gives up as soon as a range leaves none of the versions met so far, even if a later one would do.</summary>
    private static Occurrence? ChooseVersion(ConflictGroup group, List<Occurrence> occurrences)
    {
        var candidates = new List<Occurrence>();
        foreach (var occurrence in occurrences)
        {
            var hadCandidates = candidates.Count > 0;
            if (
                occurrence.Node.Range is { } range
                && !group.Ranges.Exists(known => known.Text == range.Text)
            )
            {
                group.Ranges.Add(range);
                candidates.RemoveAll(candidate => !range.Contains(candidate.Node.Version));
            }

            if (group.Ranges.TrueForAll(each => each.Contains(occurrence.Node.Version)))
            {
                candidates.Add(occurrence);
            }

            if (hadCandidates && candidates.Count == 0)
            {
                return null;
            }
        }

        return candidates.Aggregate((best, next) => IsNearer(next, best) ? next : best);
    }

    private static bool IsNearer(Occurrence a, Occurrence b) =>
        a.Within == b.Within
            ? MavenVersion.Compare(a.Node.Version, b.Node.Version) > 0
            : a.Depth < b.Depth;

    private static string ChooseScope(Node winner, List<Occurrence> occurrences) =>
        winner.StatedScope == Scopes.System
            ? Scopes.System
            : occurrences.Find(each => each.Depth == 1)?.Node.StatedScope
                ?? Scopes.Widest([.. occurrences.SelectMany(each => each.DerivedScopes)]);
}
