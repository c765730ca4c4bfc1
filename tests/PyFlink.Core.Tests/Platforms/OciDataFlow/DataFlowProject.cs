using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Platforms.OciDataFlow;
using PyFlink.Core.Resolution.Locking;

namespace PyFlink.Core.Tests.Platforms.OciDataFlow;

internal static class DataFlowProject
{
    public static TestProject Create(string spark = "3.5.0") =>
        new TestProject().Set("DeployTarget", "OciDataFlow").Set("SparkVersion", spark).Set("TargetPath", "bin/archive.zip")
            .Set("PythonNoIndex", "true");

    public static string ArchivePath(this TestProject project) => project.Root["app/bin/archive.zip"];

    /// <summary>Runs the steps in the order of DataFlow.targets.</summary>
    public static async Task BuildAsync(this TestProject project)
    {
        var context = project.Context();
        Func<BuildContext, CancellationToken, Task<IReadOnlyList<ProjectItem>>>[] steps =
            [WheelRestore.RunAsync, PackagesRestore.RunAsync, JarRestore.RunAsync, DataFlowArchive.RunAsync];
        foreach (var step in steps)
        {
            context = context with { Project = context.Project.With(await step(context, Cancellation)) };
        }
    }

    public static Task<Diagnostic> ExpectAsync(this TestProject project, Problem problem) =>
        Expect.ThrowsAsync(problem, project.BuildAsync);

    public static async Task<OrderedDictionary<string, byte[]>> BuildArchiveAsync(this TestProject project)
    {
        await project.BuildAsync();
        project.Log.IsSilent();
        return TestZip.Read(project.ArchivePath());
    }
}
