using PyFlink.Core.Model.Results;

namespace PyFlink.Core.Model.Projects;

/// <summary>An MSBuild item: what the user declared, or a step's result on its way.</summary>
/// <param name="Metadata">Its names are compared without regard to case.</param>
internal sealed record ProjectItem(
    string Kind,
    string Include,
    IReadOnlyDictionary<string, string> Metadata,
    Location Location
) : IStepResult
{
    public Setting this[string metadata] =>
        new(metadata, Setting.Clean(Metadata.GetValueOrDefault(metadata)), Location);

    /// <summary>
    /// Whether a connector or a library brought it, so that the project's own wins.
    /// </summary>
    public bool IsImplicit => this["Implicit"].Flag();

    /// <summary>Whether a default wildcard found it.</summary>
    public bool IsDefault => this["IsDefault"].Flag();

    public static ProjectItem Create(string kind, string include, Location location) =>
        new(
            kind,
            include,
            new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase),
            location
        );

    /// <summary>A metadata's trimmed value, which is empty when there is none.</summary>
    public string Text(string metadata) => this[metadata].Text ?? "";

    public ProjectItem With(string metadata, string? value) =>
        this with
        {
            Metadata = new Dictionary<string, string>(Metadata, StringComparer.OrdinalIgnoreCase)
            {
                [metadata] = value ?? "",
            },
        };

    public ProjectItem With(string metadata, bool value) =>
        With(metadata, value ? "true" : "false");

    public ProjectItem AsImplicit() => With("Implicit", true);

    ProjectItem IStepResult.ToItem() => this;
}
