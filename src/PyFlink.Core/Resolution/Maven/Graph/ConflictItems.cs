namespace PyFlink.Core.Resolution.Maven.Graph;

/// <summary>A node of the group being settled, with every scope in which it is reached.</summary>
internal sealed record ConflictItem(Node Node, ConflictItems.Visit Within)
{
    public int Depth => Within.Depth;

    public IEnumerable<string> DerivedScopes => Within.Scopes.Select(Node.DeriveScope);
}

/// <summary>Finds a group's nodes below the winners so far, in depth-first order.</summary>
internal sealed class ConflictItems(ConflictGroup group)
{
    private readonly Dictionary<Branch, Visit> _visits = [];
    private readonly List<ConflictItem> _found = [];

    public static List<ConflictItem> Of(ConflictGroup group, Branch root)
    {
        var search = new ConflictItems(group);
        search.Search(root, Scopes.Compile, 1);
        return search._found;
    }

    private void Search(Branch branch, string scope, int depth)
    {
        ConflictIdSorter.RequireShallow(depth);
        var visit = _visits.GetValueOrDefault(branch);
        var isFirst = visit is null;
        if (visit is null)
        {
            visit = new(branch) { Depth = depth };
            _visits.Add(branch, visit);
        }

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

        // In a cycle, a loser may lie below a node that its own group's search did not enter.
        branch.Remaining.RemoveAll(node => node.Group.Winner is { } winner && winner != node);
        foreach (var node in branch.Remaining)
        {
            if (node.Group == group)
            {
                if (isFirst)
                {
                    _found.Add(new(node, visit));
                }
            }
            else if (node.Group.IsOpen && node.Children.Remaining.Count > 0)
            {
                var isSettled = node.Group.Winner is not null;
                var childScope = isSettled ? node.Group.Scope : node.DeriveScope(scope);
                Search(node.Children, childScope, depth + 1);
            }
        }

        visit.IsOnPath = false;
    }

    /// <summary>How a branch was reached: its least depth, and its parents' scopes.</summary>
    public sealed class Visit(Branch branch)
    {
        public Branch Branch => branch;

        public int Depth { get; set; }

        public List<string> Scopes { get; } = [];

        public bool IsOnPath { get; set; }
    }
}
