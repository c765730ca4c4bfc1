namespace PyFlink.Core.Model.Projects;

/// <summary>An MSBuild item: what the user declared, or what a step hands to later ones.</summary>
/// <param name="Metadata">Its names are compared without regard to case.</param>
internal sealed record ProjectItem(string Kind, string Include, IReadOnlyDictionary<string, string> Metadata, Location Location)
{
    public Setting this[string metadata] => new(metadata, Setting.Clean(Metadata.GetValueOrDefault(metadata)), Location);

    public static ProjectItem Create(string kind, string include, Location location) =>
        new(kind, include, new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase), location);

    public ProjectItem With(string metadata, string? value) => this with
    {
        Metadata = new Dictionary<string, string>(Metadata, StringComparer.OrdinalIgnoreCase) { [metadata] = value ?? "" },
    };
}
