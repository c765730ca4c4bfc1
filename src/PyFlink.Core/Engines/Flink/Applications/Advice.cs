using PyFlink.Core.Model.Targets;
using PyFlink.Core.Resolution.Connectors;

namespace PyFlink.Core.Engines.Flink.Applications;

/// <summary>
/// Words a fix as a line of the project or, for a zip that was made by hand, as what any build tool
/// can do.
/// </summary>
internal sealed record Advice(Target Target, bool HasProject)
{
    public string Either(string inProject, string byHand) => HasProject ? inProject : byHand;

    /// <summary>Ends a fix's last sentence, and tells how to go on without it for now.</summary>
    public string OrDemote(Problem problem) =>
        Either($". To run locally as it is, add {problem.Code} to WarningsNotAsErrors.", ".");

    /// <param name="instead">What the connector is to replace.</param>
    public string AddConnector(string name, string? instead = null)
    {
        var connector = Connector.Named(name)!;
        if (connector.ReleaseFor(Target.Engine) is not { } release)
        {
            return connector.ExplainAbsence(Target);
        }

        var artifacts = Wording.List(release.Artifacts.Select(artifact => artifact.ToString()));
        var replacing = instead is null ? "" : $" in place of {instead}";
        var relocations = release.Relocations.Select(relocation =>
            $", and relocate {relocation.From} to {relocation.To}"
        );
        return Either(
            $"""Add <FlinkConnector Include="{connector.Name}" />{replacing}.""",
            $"Merge {artifacts} into the jar{replacing}{string.Concat(relocations)}."
        );
    }

    public string AddArtifact(string name, string version) =>
        Either(
            $"""Add <MavenReference Include="{name}" Version="{version}" />.""",
            $"Merge {name}:{version} into the jar."
        );

    public string AddUnknownArtifact() =>
        Either(
            "Add the artifact that has it as a MavenReference, or its jar as a JarReference.",
            "Merge the jar that has it into this one."
        );

    public string Relocate(string from, string to) =>
        Either(
            $"""Add <Relocation Include="{from}" To="{to}" />.""",
            $"Relocate {from} to {to} when you merge the jar."
        );
}
