using PyFlink.Core.Resolution.Maven.Poms;
using PyFlink.Core.Resolution.Maven.Repositories;
using PyFlink.Core.Resolution.Maven.Versions;

namespace PyFlink.Core.Resolution.Maven.Graph;

/// <summary>One version that one dependency may mean. A range gives several, as siblings.</summary>
/// <param name="declared">As its POM or the project states it.</param>
/// <param name="artifact">After management and relocation.</param>
internal sealed class Node(Dependency declared, Artifact artifact, RepositoryChain repositories)
{
    public Dependency Declared => declared;

    public Artifact Artifact => artifact;

    public RepositoryChain Repositories => repositories;

    public MavenVersion Version => field ??= new(artifact.Version);

    public VersionRange? Range { get; init; }

    /// <summary>After management, but before the path to the node has its say.</summary>
    public string StatedScope { get; init; } = Scopes.Compile;

    /// <summary>A scope that the project manages is the same on any path.</summary>
    public bool IsScopeManaged { get; init; }

    public bool IsVersionManaged { get; init; }

    public IReadOnlyList<Artifact> RelocatedFrom { get; init; } = [];

    /// <summary>
    /// Why it is a leaf, when its POM is missing or invalid. As an error, it fails the resolution
    /// once the node is reached.
    /// </summary>
    public Diagnostic? Problem { get; init; }

    /// <summary>A relocation's target, excluded and managed afresh. Unused on a cycle.</summary>
    public List<Node>? Replacements { get; set; }

    /// <summary>Its dependencies, shared by the nodes for which they are the same.</summary>
    public Branch Children { get; set; } = new();

    /// <summary>The node above it on the first path that reached it.</summary>
    public Node? Parent { get; set; }

    public ConflictGroup Group { get; set; } = null!;

    /// <summary>The project's reference, then each artifact down to this one.</summary>
    public List<Node> Path()
    {
        var path = new List<Node>();
        for (var node = this; node is not null; node = node.Parent)
        {
            path.Insert(0, node);
        }

        return path;
    }

    public string DeriveScope(string parentScope) =>
        IsScopeManaged ? StatedScope : Scopes.Derive(parentScope, StatedScope);

    /// <summary>Puts a problem at the project's line, and adds the way from there.</summary>
    public Diagnostic Explain(Diagnostic diagnostic)
    {
        var code = diagnostic.Code;
        if (code == Problems.InvalidSetting.Code || code == Problems.InvalidMavenSettings.Code)
        {
            // The fault is in a repository's declaration, which the user can edit.
            return diagnostic;
        }

        var path = Path();
        var moved = diagnostic.MovedTo(path[0].Declared.Location);
        var way = $"\nIt is reached through {string.Join(" -> ", path)}.";
        return path.Count == 1 ? moved : moved with { Cause = moved.Cause + way };
    }

    public override string ToString() => artifact.ToString();
}
