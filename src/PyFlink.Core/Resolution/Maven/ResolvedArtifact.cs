using PyFlink.Core.Resolution.Maven.Graph;

namespace PyFlink.Core.Resolution.Maven;

/// <summary>An artifact that has won its conflicts.</summary>
/// <param name="Artifact">A snapshot has its time stamp.</param>
internal sealed record ResolvedArtifact(Artifact Artifact, string Scope)
{
    /// <summary>The keys of the references that name it, before any relocation.</summary>
    public IReadOnlyList<string> NamedAs { get; init; } = [];

    /// <summary>The keys of the artifacts that it brings in, whichever version won.</summary>
    public IReadOnlyList<string> Needs { get; init; } = [];

    /// <summary>Before the file is fetched, the hash that it must have, if one is known.</summary>
    public string? Sha256 { get; init; }

    /// <summary>Null until the file is fetched.</summary>
    public string? Path { get; init; }

    public bool IsOnRuntimeClassPath => Artifact.IsOnClassPath && Scopes.IsNeededAtRunTime(Scope);

    /// <summary>Null when it comes from the lock file.</summary>
    public Node? Node { get; init; }
}
