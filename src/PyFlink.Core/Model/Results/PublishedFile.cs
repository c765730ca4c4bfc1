using PyFlink.Core.Model.Projects;

namespace PyFlink.Core.Model.Results;

/// <summary>A file for the published folder.</summary>
internal sealed record PublishedFile(string Path, string RelativePath, Location Location)
    : IStepResult<PublishedFile>
{
    public static string Kind => nameof(PublishedFile);

    public static PublishedFile From(ProjectItem item) =>
        new(item.Include, item.Text(nameof(RelativePath)), item.Location);

    public ProjectItem ToItem() =>
        ProjectItem.Create(Kind, Path, Location).With(nameof(RelativePath), RelativePath);
}
