namespace PyFlink.Core.Resolution.Maven.Graph;

/// <summary>Puts each node in its conflict group, and the groups in the order in which Maven settles them: from the top down.</summary>
internal sealed class ConflictOrder
{
    public const int MaximumChain = 1024;

    private readonly Dictionary<string, string> _aliases = [];
    private readonly Dictionary<string, ConflictGroup> _groups = [];
    private readonly HashSet<Node> _grouped = [];

    public static List<ConflictGroup> Of(Branch root)
    {
        var order = new ConflictOrder();
        order.JoinRelocations(root);
        order.Group(root, null, 1);
        var searched = new HashSet<ConflictGroup>();
        foreach (var group in order._groups.Values)
        {
            FindCycles(group, [], searched);
        }

        return order.Sort();
    }

    /// <summary>Keeps a walk through shared branches, which can be longer than any one path was, within the stack.</summary>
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
        if (path.IndexOf(group) is >= 0 and var start)
        {
            var cycle = path[start..];
            cycle.ForEach(member => member.Cycle.UnionWith(cycle));
        }
        else if (searched.Add(group))
        {
            RequireShallow(path.Count);
            path.Add(group);
            group.Below.ForEach(lower => FindCycles(lower, path, searched));
            path.RemoveAt(path.Count - 1);
        }
    }

    private void JoinRelocations(Branch root)
    {
        var seen = new HashSet<Branch> { root };
        for (var left = new Stack<Branch>(seen); left.TryPop(out var branch); )
        {
            foreach (var node in branch.All)
            {
                foreach (
                    var old in node.RelocatedFrom.Where(old => KeyOf(old) != KeyOf(node.Artifact))
                )
                {
                    _aliases[KeyOf(old)] = KeyOf(node.Artifact);
                }

                if (seen.Add(node.Below))
                {
                    left.Push(node.Below);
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
                node.Group = _groups.GetValueOrDefault(key) ?? (_groups[key] = new(depth));
            }

            node.Group.RaiseTo(depth);
            if (above is not null && !above.Below.Contains(node.Group))
            {
                above.Below.Add(node.Group);
                node.Group.Waiting++;
            }

            if (isNew)
            {
                Group(node.Below, node.Group, depth + 1);
            }
        }
    }

    /// <summary>Of the groups that wait for no other, the shallowest goes first. A cycle is broken at its shallowest group.</summary>
    private List<ConflictGroup> Sort()
    {
        var sorted = new List<ConflictGroup>();
        var ready = _groups.Values.Where(group => group.Waiting == 0).ToList();
        while (sorted.Count < _groups.Count)
        {
            var next = ready.MinBy(group => group.Depth)
                ?? _groups
                    .Values.Where(group => group.Waiting > 0)
                    .OrderBy(group => group.Depth)
                    .ThenBy(group => group.Waiting)
                    .First();
            ready.Remove(next);
            next.Waiting = 0;
            sorted.Add(next);
            foreach (var lower in next.Below)
            {
                if (--lower.Waiting == 0)
                {
                    ready.Add(lower);
                }
            }
        }

        return sorted;
    }
}
