using PyFlink.Core.Model.Projects;

namespace PyFlink.Core.Model.Results;

/// <summary>A jar that Java is compiled against, and that the runtime has.</summary>
internal sealed record ProvidedJar(string Path, Location Location) : IStepResult<ProvidedJar>
{
    public static string Kind => nameof(ProvidedJar);

    public static ProvidedJar From(ProjectItem item) => new(item.Include, item.Location);

    public ProjectItem ToItem() => ProjectItem.Create(Kind, Path, Location);
}
