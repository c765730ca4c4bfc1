using PyFlink.Core.Projects;

namespace PyFlink.Core.Running.Spark;

/// <summary>Tells the user's files among the copies that Spark ran.</summary>
internal sealed record SparkSources(
    Project Project, UnpackedArchive Archive, string Script, string ScriptCopy)
{
    /// <summary>The file for an editor to open, or null if the code is not the user's.</summary>
    public string? Original(string copy)
    {
        if (copy == ScriptCopy)
        {
            return Script;
        }

        var folder = Archive.PythonPath.FirstOrDefault(each =>
            copy.StartsWith(each + Path.DirectorySeparatorChar, StringComparison.Ordinal));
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
        var entry = Path.Combine(Project.TargetPath, Path.GetRelativePath(Archive.Folder, copy));
        return folder == Archive.UserFolder ? entry : null;
    }
}
