namespace PyFlink.Core.Resolution.Maven.Graph;

/// <summary>Puts nodes in conflict groups, and those in Maven's order: from the top down.</summary>
internal sealed class ConflictIdSorter
{
    public const int MaximumChain = 1024;

    private readonly Dictionary<string, string> _aliases = [];
    private readonly Dictionary<string, ConflictGroup> _groups = [];
    private readonly HashSet<Node> _grouped = [];

    public static List<ConflictGroup> Of(Branch root)
    {
        var order = new ConflictIdSorter();
        order.JoinRelocations(root);
        order.Group(root, null, 1);
        var searched = new HashSet<ConflictGroup>();
        foreach (var group in order._groups.Values)
        {
            FindCycles(group, [], searched);
        }

        return order.Sort();
    }

    /// <summary>A walk through shared branches can be longer than any one path was.</summary>
    public static void RequireShallow(int depth)
    {
        if (depth > MaximumChain)
        {
            throw Problems.LimitExceeded.Exception(
                null,
                $"The Maven dependency graph has a chain of more than {MaximumChain} artifacts.",
                "Exclude a part of it."
            );
        }
    }

    private static void FindCycles(
        ConflictGroup group,
        List<ConflictGroup> path,
        HashSet<ConflictGroup> searched
    )
    {
        var start = path.IndexOf(group);
        if (start >= 0)
        {
            var cycle = path[start..];
            cycle.ForEach(member => member.Cycle.UnionWith(cycle));
        }
        else if (searched.Add(group))
        {
            RequireShallow(path.Count);
            path.Add(group);
            group.Children.ForEach(child => FindCycles(child, path, searched));
            path.RemoveAt(path.Count - 1);
        }
    }

    private void JoinRelocations(Branch root)
    {
        var seen = new HashSet<Branch> { root };
        var pending = new Stack<Branch>(seen);
        while (pending.TryPop(out var branch))
        {
            foreach (var node in branch.All)
            {
                var oldKeys = node.RelocatedFrom.Select(KeyOf);
                foreach (var oldKey in oldKeys.Where(key => key != KeyOf(node.Artifact)))
                {
                    _aliases[oldKey] = KeyOf(node.Artifact);
                }

                if (seen.Add(node.Children))
                {
                    pending.Push(node.Children);
                }
            }
        }
    }

    private string KeyOf(Artifact artifact)
    {
        var key = artifact.Key;
        while (_aliases.TryGetValue(key, out var alias))
        {
            key = alias;
        }

        return key;
    }

    private void Group(Branch branch, ConflictGroup? above, int depth)
    {
        RequireShallow(depth);
        foreach (var node in branch.All)
        {
            var isNew = _grouped.Add(node);
            if (isNew)
            {
                var key = KeyOf(node.Artifact);
                node.Group = _groups.GetValueOrDefault(key) ?? new(depth);
                _groups[key] = node.Group;
            }

            node.Group.RaiseTo(depth);
            if (above is not null && !above.Children.Contains(node.Group))
            {
                above.Children.Add(node.Group);
                node.Group.InDegree++;
            }

            if (isNew)
            {
                Group(node.Children, node.Group, depth + 1);
            }
        }
    }

    /// <summary>Topologically, shallowest first. A cycle is broken at its shallowest.</summary>
    private List<ConflictGroup> Sort()
    {
        var sorted = new List<ConflictGroup>();
        var ready = _groups.Values.Where(group => group.InDegree == 0).ToList();
        while (sorted.Count < _groups.Count)
        {
            var next = ready.MinBy(group => group.MinDepth) ?? CycleEntry();
            ready.Remove(next);
            next.InDegree = 0;
            sorted.Add(next);
            foreach (var child in next.Children)
            {
                if (--child.InDegree == 0)
                {
                    ready.Add(child);
                }
            }
        }

        return sorted;
    }

    private ConflictGroup CycleEntry()
    {
        var waiting = _groups.Values.Where(group => group.InDegree > 0);
        return waiting.OrderBy(group => group.MinDepth).ThenBy(group => group.InDegree).First();
    }
}
