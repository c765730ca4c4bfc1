namespace PyFlink.Core.Model.Projects;

/// <summary>An element of a project file, as written.</summary>
internal sealed record ProjectElement(
    string Name,
    string? Include,
    Location Location,
    ProjectElement? Parent
)
{
    public int Depth { get; } = Parent?.Depth + 1 ?? 0;

    /// <summary>The names of its attributes and children: for an item, its metadata.</summary>
    public List<string> Parts { get; } = [];

    public bool IsProperty => Parent?.Name == "PropertyGroup";

    public bool IsItem => Parent?.Name == "ItemGroup";

    public bool Is(string name) => Name.Equals(name, StringComparison.OrdinalIgnoreCase);

    public bool Names(string include) =>
        Array.IndexOf(
            Include!.Replace('\\', '/').Split(';', StringSplitOptions.TrimEntries),
            include.Replace('\\', '/')
        ) >= 0;
}
