using PyFlink.Core.Resolution.Maven.Versions;

namespace PyFlink.Core.Resolution.Maven.Graph;

/// <summary>Settles conflicts as Maven does: the nearest version within every range wins.</summary>
internal static class ConflictResolver
{
    /// <summary>Gives each group its winner and scope, and removes the losers.</summary>
    /// <returns>The items of the first group whose ranges leave no version, if any.</returns>
    public static List<ConflictItem>? Resolve(Branch root, CancellationToken cancellation)
    {
        foreach (var group in ConflictIdSorter.Of(root))
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var member in group.Cycle)
            {
                member.IsOpen = true;
            }

            var items = ConflictItems.Of(group, root);
            group.IsOpen = true;
            if (items.Count == 0)
            {
                continue;
            }

            if (ChooseVersion(group, items) is not { Node: var winner })
            {
                return items;
            }

            group.Winner = winner;
            group.Scope = ChooseScope(winner, items);
            foreach (var loser in items.Where(item => item.Node != winner))
            {
                loser.Within.Branch.Remaining.Remove(loser.Node);
            }
        }

        return null;
    }

    /// <summary>The winners in class-path order, each with its final parent.</summary>
    public static List<Node> Winners(Branch root)
    {
        var winners = new List<Node>();
        var seen = new HashSet<Node>();
        void Walk(Branch branch, Node? parent)
        {
            foreach (var node in branch.Remaining)
            {
                if (node.Group.Winner == node && seen.Add(node))
                {
                    node.Parent = parent;
                    winners.Add(node);
                    Walk(node.Children, node);
                }
            }
        }

        Walk(root, null);
        return winners;
    }

    public static DiagnosticException Unsolvable(List<ConflictItem> items)
    {
        var ranges = items
            .Select(each => each.Node)
            .Where(node => node.Range is not null)
            .DistinctBy(node => node.Range!.Text)
            .ToList();
        static string Origin(Node node) =>
            node.Parent is null ? "the project" : string.Join(" -> ", node.Parent.Path());

        var name = ranges[0].Artifact.Name;
        var lines = ranges.Select(node => $"\n  {node.Range} from {Origin(node)}");
        return Problems.MavenVersionConflict.Exception(
            ranges[^1].Path()[0].Declared.Location,
            $"No version of {name} is within all of these ranges:{string.Concat(lines)}",
            $"Choose one with <MavenVersion Include=\"{name}\" Version=\"...\" />, "
                + "or exclude it somewhere."
        );
    }

    /// <summary>Maven gives up once a range rules out every version met so far.</summary>
    private static ConflictItem? ChooseVersion(ConflictGroup group, List<ConflictItem> items)
    {
        var candidates = new List<ConflictItem>();
        foreach (var item in items)
        {
            var hadCandidates = candidates.Count > 0;
            var range = item.Node.Range;
            if (range is not null && !group.Ranges.Exists(known => known.Text == range.Text))
            {
                group.Ranges.Add(range);
                candidates.RemoveAll(candidate => !range.Contains(candidate.Node.Version));
            }

            if (group.Ranges.TrueForAll(each => each.Contains(item.Node.Version)))
            {
                candidates.Add(item);
            }

            if (hadCandidates && candidates.Count == 0)
            {
                return null;
            }
        }

        return candidates.Aggregate((best, next) => IsNearer(next, best) ? next : best);
    }

    private static bool IsNearer(ConflictItem a, ConflictItem b) =>
        a.Within == b.Within
            ? MavenVersion.Compare(a.Node.Version, b.Node.Version) > 0
            : a.Depth < b.Depth;

    private static string ChooseScope(Node winner, List<ConflictItem> items)
    {
        if (winner.StatedScope == Scopes.System)
        {
            return Scopes.System;
        }

        var direct = items.Find(each => each.Depth == 1);
        return direct?.Node.StatedScope
            ?? Scopes.Widest([.. items.SelectMany(each => each.DerivedScopes)]);
    }
}
