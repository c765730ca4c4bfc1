using PyFlink.Core.Model.Projects;

namespace PyFlink.Core.Model.Results;

/// <summary>An entry script that was generated from a note.</summary>
/// <param name="SourceMap">The file that leads from its lines back to the note's.</param>
internal sealed record GeneratedEntry(string Path, string? SourceMap, Location Location)
    : IStepResult<GeneratedEntry>
{
    public static string Kind => nameof(GeneratedEntry);

    public static GeneratedEntry From(ProjectItem item) =>
        new(item.Include, item[nameof(SourceMap)].Text, item.Location);

    public ProjectItem ToItem() =>
        ProjectItem.Create(Kind, Path, Location).With(nameof(SourceMap), SourceMap);
}
