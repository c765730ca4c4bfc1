using PyFlink.Core.Model.Projects;

namespace PyFlink.Core.Model.Results;

/// <summary>The classes of the project's Java sources.</summary>
internal sealed record CompiledJar(string Path, Location Location) : IStepResult<CompiledJar>
{
    public static string Kind => nameof(CompiledJar);

    public static CompiledJar From(ProjectItem item) => new(item.Include, item.Location);

    public ProjectItem ToItem() => ProjectItem.Create(Kind, Path, Location);
}
