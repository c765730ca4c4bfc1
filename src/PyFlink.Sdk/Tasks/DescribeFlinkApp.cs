using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Sdk.Tasks;

public sealed class DescribeFlinkApp : FlinkTask
{
    /// <summary>Where to write. By default, among the build's own files.</summary>
    public string? File { get; set; }

    protected override bool IsPartOfBuild => false;

    private protected override Task<IEnumerable<IStepResult>> RunAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        var project = context.Project;
        var path = string.IsNullOrEmpty(File)
            ? project.IntermediatePath("project.json")
            : project.FullPath(File);
        string[] kinds =
        [
            ItemKinds.PythonWheelhouse,
            ItemKinds.PythonRequirements,
            ItemKinds.MavenRepository,
            ItemKinds.JavaSource,
            ItemKinds.StudioNote,
            "Watch",
        ];
        ProjectSnapshot.Write(path, project, kinds);
        return Task.FromResult<IEnumerable<IStepResult>>([
            ProjectItem.Create("Description", path, project.Location),
        ]);
    }
}
