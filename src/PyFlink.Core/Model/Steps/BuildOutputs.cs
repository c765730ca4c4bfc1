using PyFlink.Core.Model.Projects;

namespace PyFlink.Core.Model.Steps;

internal static class BuildOutputs
{
    /// <summary>The build's result, which must exist.</summary>
    public static string Find(Project project) =>
        File.Exists(project.TargetPath)
            ? project.TargetPath
            : throw Problems.NoApplication.Exception(
                project.Location,
                $"'{project.TargetPath}' does not exist.",
                "Build the project first."
            );

    /// <summary>
    /// Deletes the build's result, which no longer matches the project, and what killed builds left
    /// beside it.
    /// </summary>
    public static void Discard(Project project)
    {
        if (File.Exists(project.TargetPath))
        {
            File.Delete(project.TargetPath);
        }

        AtomicFile.DeleteLeftovers(Path.GetDirectoryName(project.TargetPath)!);
    }
}
