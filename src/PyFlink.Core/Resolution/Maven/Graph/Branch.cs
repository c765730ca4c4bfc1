using PyFlink.Core.Resolution.Maven.Poms;

namespace PyFlink.Core.Resolution.Maven.Graph;

/// <summary>The dependencies of one POM under one set of exclusions and repositories.</summary>
internal sealed class Branch
{
    /// <summary>Each dependency's versions, before cycles and relocations are applied.</summary>
    public List<List<Node>> Explored { get; } = [];

    /// <summary>In the POM's order.</summary>
    public List<Node> All { get; } = [];

    /// <summary>Those that have not lost a conflict.</summary>
    public List<Node> Remaining { get; } = [];

    /// <summary>What an exclusion kept out.</summary>
    public List<Dependency> Excluded { get; } = [];
}
