using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Sdk.Tasks;

public sealed class DescribeFlinkApp : FlinkTask
{
    /// <summary>Where to write. By default, among the build's own files.</summary>
    public string? File { get; set; }

    protected override bool IsPartOfBuild => false;

    private protected override Task<IReadOnlyList<ProjectItem>> RunAsync(BuildContext context, CancellationToken cancellation)
    {
        var project = context.Project;
        var path = string.IsNullOrEmpty(File) ? project.IntermediatePath("project.json") : project.FullPath(File);
        string[] kinds =
            ["PythonWheelhouse", "PythonRequirements", "MavenRepository", "JavaSource", "StudioNote", "Watch"];
        ProjectSnapshot.Write(path, project, kinds);
        return Task.FromResult<IReadOnlyList<ProjectItem>>([ProjectItem.Create("Description", path, project.Location)]);
    }
}
