using PyFlink.Core.Engines.Local.Failures;
using PyFlink.Core.Model.Projects;

namespace PyFlink.Core.Engines.Spark.Running;

/// <summary>Tells the user's files among the copies that Spark ran.</summary>
internal sealed class SparkSources(
    Project project,
    SparkFiles archive,
    string script,
    string scriptCopy
) : SourcePaths(project)
{
    protected override string? Original(string copy)
    {
        if (copy == scriptCopy)
        {
            return script;
        }

        var folder = archive.PythonPath.FirstOrDefault(each =>
            copy.StartsWith(each + Path.DirectorySeparatorChar, StringComparison.Ordinal)
        );
        if (folder is null)
        {
            return null;
        }

        var source = Path.Combine(Project.Folder, Path.GetRelativePath(folder, copy));
        if (File.Exists(source))
        {
            return source;
        }

        // An archive may have come without its project.
        var entry = Path.Combine(Project.TargetPath, Path.GetRelativePath(archive.Folder, copy));
        return folder == archive.UserFolder ? entry : null;
    }
}
