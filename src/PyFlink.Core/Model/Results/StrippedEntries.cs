using PyFlink.Core.Model.Projects;

namespace PyFlink.Core.Model.Results;

/// <summary>
/// A text file with a line <c>jar!/entry</c> for each versioned class to leave out.
/// </summary>
internal sealed record StrippedEntries(string Path, Location Location)
    : IStepResult<StrippedEntries>
{
    public static string Kind => nameof(StrippedEntries);

    public static StrippedEntries From(ProjectItem item) => new(item.Include, item.Location);

    public ProjectItem ToItem() => ProjectItem.Create(Kind, Path, Location);
}
