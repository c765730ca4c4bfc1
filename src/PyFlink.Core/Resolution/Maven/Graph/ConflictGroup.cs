using PyFlink.Core.Resolution.Maven.Versions;

namespace PyFlink.Core.Resolution.Maven.Graph;

/// <summary>The versions of one artifact, under any of its names. Only one may stay.</summary>
internal sealed class ConflictGroup(int depth)
{
    /// <summary>The least depth at which it occurs.</summary>
    public int MinDepth { get; private set; } = depth;

    /// <summary>The groups that its nodes depend on.</summary>
    public List<ConflictGroup> Children { get; } = [];

    /// <summary>The groups on the cycles that were found through it.</summary>
    public HashSet<ConflictGroup> Cycle { get; } = [];

    /// <summary>How many groups above it have yet to take their turn.</summary>
    public int InDegree { get; set; }

    /// <summary>Whether a search for another group goes below its nodes.</summary>
    public bool IsOpen { get; set; }

    public Node? Winner { get; set; }

    /// <summary>The winner's scope.</summary>
    public string Scope { get; set; } = "";

    /// <summary>The ranges that the winner had to be within.</summary>
    public List<VersionRange> Ranges { get; } = [];

    public void RaiseTo(int depth)
    {
        if (depth >= MinDepth)
        {
            return;
        }

        MinDepth = depth;
        var raised = new Queue<ConflictGroup>([this]);
        while (raised.TryDequeue(out var group))
        {
            foreach (
                var child in group.Children.Where(child => child.MinDepth > group.MinDepth + 1)
            )
            {
                child.MinDepth = group.MinDepth + 1;
                raised.Enqueue(child);
            }
        }
    }
}
