using PyFlink.Core.Model.Projects;

namespace PyFlink.Core.Model.Results;

/// <summary>A library's archive for one Flink version.</summary>
/// <param name="FlinkVersion">
/// Null when a referenced project turns out to be an application.
/// </param>
internal sealed record FlinkLibrary(
    string Path,
    string Name,
    string? FlinkVersion,
    Location Location
) : IStepResult<FlinkLibrary>
{
    public static string Kind => nameof(FlinkLibrary);

    /// <summary>Its path in the NuGet package.</summary>
    public string? PackagePath { get; init; }

    /// <summary>The referenced project that gave it. MSBuild adds this.</summary>
    public string? Project { get; init; }

    public static FlinkLibrary From(ProjectItem item) =>
        new(item.Include, item.Text(nameof(Name)), item[nameof(FlinkVersion)].Text, item.Location)
        {
            PackagePath = item[nameof(PackagePath)].Text,
            Project = item[nameof(Project)].Text,
        };

    public ProjectItem ToItem() =>
        ProjectItem
            .Create(Kind, Path, Location)
            .With(nameof(Name), Name)
            .With(nameof(FlinkVersion), FlinkVersion)
            .With(nameof(PackagePath), PackagePath);
}
