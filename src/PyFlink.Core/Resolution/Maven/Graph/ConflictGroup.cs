using PyFlink.Core.Resolution.Maven.Versions;

namespace PyFlink.Core.Resolution.Maven.Graph;

/// <summary>The nodes of which only one may stay: the versions of one artifact, under its old and new names.</summary>
internal sealed class ConflictGroup(int depth)
{
    /// <summary>The least depth at which it occurs.</summary>
    public int Depth { get; private set; } = depth;

    /// <summary>The groups that its nodes depend on.</summary>
    public List<ConflictGroup> Below { get; } = [];

    /// <summary>The groups on the cycles that were found through it.</summary>
    public HashSet<ConflictGroup> Cycle { get; } = [];

    /// <summary>How many groups above it have yet to take their turn.</summary>
    public int Waiting { get; set; }

    /// <summary>Whether a search for another group goes below its nodes.</summary>
    public bool IsOpen { get; set; }

    public Node? Winner { get; set; }

    /// <summary>The winner's scope.</summary>
    public string Scope { get; set; } = "";

    /// <summary>The ranges that the winner had to be within.</summary>
    public List<VersionRange> Ranges { get; } = [];

    public void RaiseTo(int depth)
    {
        var raised = new Queue<ConflictGroup>(depth < Depth ? [this] : []);
        Depth = Math.Min(Depth, depth);
        while (raised.TryDequeue(out var group))
        {
            foreach (var lower in group.Below.Where(lower => lower.Depth > group.Depth + 1))
            {
                lower.Depth = group.Depth + 1;
                raised.Enqueue(lower);
            }
        }
    }
}
