using PyFlink.Core.Model.Projects;

namespace PyFlink.Core.Model.Results;

/// <summary>The fat jar.</summary>
/// <param name="Report">The file that says where its entries came from, if we merged it.</param>
internal sealed record ShadedJar(string Path, string? Report, Location Location)
    : IStepResult<ShadedJar>
{
    public static string Kind => nameof(ShadedJar);

    public static ShadedJar From(ProjectItem item) =>
        new(item.Include, item[nameof(Report)].Text, item.Location);

    public ProjectItem ToItem() =>
        ProjectItem.Create(Kind, Path, Location).With(nameof(Report), Report);
}
