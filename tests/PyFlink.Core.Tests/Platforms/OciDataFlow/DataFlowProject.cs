using PyFlink.Core.Platforms.OciDataFlow;

namespace PyFlink.Core.Tests.Platforms.OciDataFlow;

internal static class DataFlowProject
{
    public static TestProject Create(string spark = "3.5.0") =>
        new TestProject()
            .Set("DeployTarget", "OciDataFlow")
            .Set("SparkVersion", spark)
            .Set("TargetPath", "bin/archive.zip")
            .Set("PythonNoIndex", "true");

    public static string ArchivePath(this TestProject project) =>
        project.Root["app/bin/archive.zip"];

    /// <summary>Runs the steps in the order of DataFlow.targets.</summary>
    public static async Task BuildAsync(this TestProject project)
    {
        var context = project.Context();
        Step[] steps = [Steps.Wheels, PackagesRestore.RunAsync, Steps.Jars, Steps.Package];
        foreach (var step in steps)
        {
            context = context with
            {
                Project = context.Project.With(await step(context, Cancellation)),
            };
        }
    }

    public static Task<Diagnostic> ExpectAsync(this TestProject project, Problem problem) =>
        Expect.ThrowsAsync(problem, project.BuildAsync);

    public static async Task<OrderedDictionary<string, byte[]>> BuildArchiveAsync(
        this TestProject project
    )
    {
        await project.BuildAsync();
        project.Log.IsSilent();
        return TestZip.Read(project.ArchivePath());
    }
}
