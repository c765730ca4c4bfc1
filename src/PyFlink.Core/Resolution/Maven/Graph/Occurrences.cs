namespace PyFlink.Core.Resolution.Maven.Graph;

/// <summary>A node of the group that is being settled, with every scope in which it is reached.</summary>
internal sealed record Occurrence(Node Node, Occurrences.Visit Within)
{
    public int Depth => Within.Depth;

    public IEnumerable<string> DerivedScopes => Within.Scopes.Select(Node.ScopeBelow);
}

/// <summary>Finds where a group's nodes occur below the winners so far, in depth-first order.</summary>
internal sealed class Occurrences
{
    private readonly ConflictGroup _group;
    private readonly Dictionary<Branch, Visit> _visits = [];
    private readonly List<Occurrence> _found = [];

    private Occurrences(ConflictGroup group) => _group = group;

    public static List<Occurrence> Of(ConflictGroup group, Branch root)
    {
        var search = new Occurrences(group);
        search.Search(root, Scopes.Compile, 1);
        return search._found;
    }

    private void Search(Branch branch, string scope, int depth)
    {
        ConflictOrder.RequireShallow(depth);
        var isFirst = !_visits.TryGetValue(branch, out var visit);
        visit ??= _visits[branch] = new(branch) { Depth = depth };
        if (visit.IsOnPath)
        {
            return;
        }

        visit.Depth = Math.Min(visit.Depth, depth);
        if (visit.Scopes.Contains(scope))
        {
            return;
        }

        visit.Scopes.Add(scope);
        visit.IsOnPath = true;

        // In a cycle, a loser may lie below a node that was not searched when its own group was settled.
        branch.Remaining.RemoveAll(node => node.Group.Winner is { } winner && winner != node);
        foreach (var node in branch.Remaining)
        {
            if (node.Group == _group)
            {
                _found.AddRange(isFirst ? [new(node, visit)] : []);
            }
            else if (node.Group.IsOpen && node.Below.Remaining.Count > 0)
            {
                Search(
                    node.Below,
                    node.Group.Winner is null ? node.ScopeBelow(scope) : node.Group.Scope,
                    depth + 1
                );
            }
        }

        visit.IsOnPath = false;
    }

    /// <summary>How a branch was reached: the least depth of its nodes, and the scopes of the nodes above it.</summary>
    internal sealed class Visit(Branch branch)
    {
        public Branch Branch => branch;

        public int Depth { get; set; }

        public List<string> Scopes { get; } = [];

        public bool IsOnPath { get; set; }
    }
}
