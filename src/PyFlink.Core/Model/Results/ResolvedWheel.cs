using PyFlink.Core.Model.Projects;

namespace PyFlink.Core.Model.Results;

/// <summary>A wheel on disk that goes into the application.</summary>
/// <param name="Location">The requirement that leads to it.</param>
internal sealed record ResolvedWheel(string Path, string Name, string Version, Location Location)
    : IStepResult<ResolvedWheel>
{
    public static string Kind => nameof(ResolvedWheel);

    /// <summary>Null when a user's target has added the wheel.</summary>
    public string? Sha256 { get; init; }

    /// <summary>The names of the packages that it requires.</summary>
    public IReadOnlyList<string> Dependencies { get; init; } = [];

    /// <summary>Whether the project itself asks for it.</summary>
    public bool Direct { get; init; }

    public static ResolvedWheel From(ProjectItem item) =>
        new(item.Include, item.Text(nameof(Name)), item.Text(nameof(Version)), item.Location)
        {
            Sha256 = item[nameof(Sha256)].Text,
            Dependencies = item[nameof(Dependencies)].List(),
            Direct = item[nameof(Direct)].Flag(),
        };

    public ProjectItem ToItem() =>
        ProjectItem
            .Create(Kind, Path, Location)
            .With(nameof(Name), Name)
            .With(nameof(Version), Version)
            .With(nameof(Sha256), Sha256)
            .With(nameof(Dependencies), string.Join(';', Dependencies))
            .With(nameof(Direct), Direct);
}
