using PyFlink.Core.Model.Projects;

namespace PyFlink.Core.Model.Results;

/// <summary>
/// A note whose Scala must be compiled. The application is then a jar, not a zip.
/// </summary>
internal sealed record ScalaNote(string Path, string MainClass, Location Location)
    : IStepResult<ScalaNote>
{
    public static string Kind => nameof(ScalaNote);

    public static ScalaNote From(ProjectItem item) =>
        new(item.Include, item.Text(nameof(MainClass)), item.Location);

    public ProjectItem ToItem() =>
        ProjectItem.Create(Kind, Path, Location).With(nameof(MainClass), MainClass);
}
