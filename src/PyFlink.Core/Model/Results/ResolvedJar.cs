using PyFlink.Core.Model.Projects;

namespace PyFlink.Core.Model.Results;

/// <summary>A jar of the runtime class path.</summary>
/// <param name="Location">The reference that leads to it.</param>
internal sealed record ResolvedJar(
    string Path,
    string GroupId,
    string ArtifactId,
    string Version,
    Location Location
) : IStepResult<ResolvedJar>
{
    public static string Kind => nameof(ResolvedJar);

    public string Classifier { get; init; } = "";

    public string Type { get; init; } = "jar";

    /// <summary>Null when a user's target has added the jar.</summary>
    public string? Sha256 { get; init; }

    /// <summary>Whether it goes into the application.</summary>
    public bool Bundled { get; init; }

    /// <summary>Whether a reference names it.</summary>
    public bool Direct { get; init; }

    /// <summary>The reference that leads to it, as <c>group:artifact</c>.</summary>
    public string Via { get; init; } = "";

    public string Name => $"{GroupId}:{ArtifactId}";

    public static ResolvedJar From(ProjectItem item) =>
        new(
            item.Include,
            item.Text(nameof(GroupId)),
            item.Text(nameof(ArtifactId)),
            item.Text(nameof(Version)),
            item.Location
        )
        {
            Classifier = item.Text(nameof(Classifier)),
            Type = item[nameof(Type)].Text ?? "jar",
            Sha256 = item[nameof(Sha256)].Text,
            Bundled = item[nameof(Bundled)].Flag(),
            Direct = item[nameof(Direct)].Flag(),
            Via = item.Text(nameof(Via)),
        };

    public ProjectItem ToItem() =>
        ProjectItem
            .Create(Kind, Path, Location)
            .With(nameof(GroupId), GroupId)
            .With(nameof(ArtifactId), ArtifactId)
            .With(nameof(Version), Version)
            .With(nameof(Classifier), Classifier)
            .With(nameof(Type), Type)
            .With(nameof(Sha256), Sha256)
            .With(nameof(Bundled), Bundled)
            .With(nameof(Direct), Direct)
            .With(nameof(Via), Via);
}
