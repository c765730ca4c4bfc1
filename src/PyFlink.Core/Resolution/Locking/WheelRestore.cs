using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Resolution.Python.Inputs;

namespace PyFlink.Core.Resolution.Locking;

/// <summary>The step <c>ResolvePythonDeps</c>: from the project's requirements, through the lock file, to wheels on disk.</summary>
internal static class WheelRestore
{
    /// <returns><c>ResolvedWheel</c> items, sorted by name.</returns>
    public static Task<IReadOnlyList<ProjectItem>> RunAsync(BuildContext context, CancellationToken cancellation)
    {
        var project = context.Project;
        var file = new LockFile(project, WheelLock.Section);

        // Which variables the requirements use is known only by reading them, so the last run left a list.
        var variablesFile = project.IntermediatePath("python-variables.txt");
        var variables = File.Exists(variablesFile) ? File.ReadAllLines(variablesFile) : [];
        return file.Step(context, "python")
            .DependsOnProperties([.. Target.Properties, "PythonIndexUrl", "PythonExtraIndexUrls", "PythonNoIndex"])
            .DependsOnItems("PythonPackage", "PythonRequirements", "PythonWheelhouse")
            .DependsOnFiles(project.Items("PythonRequirements").ConvertAll(item => project.FullPath(item.Include)))
            .DependsOnValues([FileCache.FolderOf(context), .. Array.ConvertAll(variables, context.Machine.Variable)])
            .RunAsync(() => RestoreAsync(context, file, variablesFile, cancellation));
    }

    private static async Task<StepResult> RestoreAsync(BuildContext context, LockFile file, string variablesFile,
        CancellationToken cancellation)
    {
        using var downloader = Downloader.For(context, Problems.PythonDownloads);
        var request = await PythonRequest.ReadAsync(context, downloader, cancellation);
        if (request.Variables.Count > 0 || File.Exists(variablesFile))
        {
            AtomicFile.Write(variablesFile, string.Join('\n', request.Variables));
        }

        var wheels = await new WheelSelection(request, file).RestoreAsync(cancellation);

        // A wheel that is deleted or damaged must be fetched again.
        return new(wheels, [.. request.Files, .. wheels.Select(wheel => wheel.Include)]);
    }
}
