using PyFlink.Core.Resolution.Maven.Poms;

namespace PyFlink.Core.Resolution.Maven.Graph;

/// <summary>A dependency on its way through management and relocation, range and all.</summary>
internal sealed record Edge(Dependency Declared, Artifact Artifact, string Scope)
{
    public IReadOnlyList<string> Exclusions { get; init; } = Declared.Exclusions;

    /// <summary>If management leads to another relocation, Maven forgets earlier names.</summary>
    public IReadOnlyList<Artifact> RelocatedFrom { get; private init; } = [];

    public int Relocations { get; private init; }

    public bool IsScopeManaged { get; init; }

    public bool IsVersionManaged { get; init; }

    /// <summary>A file on the machine of the POM's author. It has no POM.</summary>
    public bool IsSystem => Scope == Scopes.System;

    /// <summary>A relocation that only changes the version must not be managed back.</summary>
    public bool KeepsVersion { get; private init; }

    public Edge RelocatedTo(Artifact target, IReadOnlyList<Artifact> from) =>
        this with
        {
            Artifact = target,
            RelocatedFrom = from,
            Relocations = Relocations + 1,
            KeepsVersion = target.Name == Artifact.Name,
            IsScopeManaged = false,
            IsVersionManaged = false,
        };
}
