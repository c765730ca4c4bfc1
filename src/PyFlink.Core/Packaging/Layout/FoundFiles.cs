using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Packaging.Layout;

/// <summary>
/// Judges what the default wildcard found. MSBuild can leave a folder out by its name, but not by
/// what it holds.
/// </summary>
internal sealed class FoundFiles(Project project, DiagnosticLog log)
{
    private readonly Dictionary<string, bool> _folders = [];
    private readonly string _root = Followed(project.Folder);

    /// <summary>
    /// The project without the sources that the wildcard should not have found. Like the wildcard
    /// itself, this is done on every build, ahead of the step that packs them.
    /// </summary>
    public static BuildContext Sift(BuildContext context)
    {
        var project = context.Project;
        var found = new FoundFiles(project, context.Log);
        bool IsStray(ProjectItem item) =>
            item.IsDefault
            && ProjectFiles.Kinds.Contains(item.Kind)
            && !found.BelongsToProject(project.FullPath(item.Include));

        return context with
        {
            Project = project.Without(IsStray),
        };
    }

    /// <summary>Whether a folder is a virtual environment of Python's or conda's.</summary>
    public static bool IsEnvironment(string folder) =>
        Disk.Exists(Path.Combine(folder, "pyvenv.cfg"))
        || Disk.Exists(Path.Combine(folder, "conda-meta"));

    public bool BelongsToProject(string path)
    {
        if (!Holds(Path.GetDirectoryName(path)!))
        {
            return false;
        }

        ReportIfLeaving(new FileInfo(path));
        return true;
    }

    /// <summary>The path with every link in it followed, as far as that can be done.</summary>
    private static string Followed(string path) => RealPath.Of(path) ?? path;

    public static bool IsWithin(string path, string folder) =>
        EntryName.IsSafe(Path.GetRelativePath(folder, path));

    private bool Holds(string folder)
    {
        if (!_folders.TryGetValue(folder, out var holds))
        {
            var isRoot = folder.Length <= project.Folder.Length;
            holds = (isRoot || Holds(Path.GetDirectoryName(folder)!)) && Judge(new(folder), isRoot);
            _folders[folder] = holds;
        }

        return holds;
    }

    private bool Judge(DirectoryInfo folder, bool isRoot)
    {
        var children = folder.GetFileSystemInfos();
        bool Has(string ending) =>
            Array.Exists(children, child => child.Name.EndsWith(ending, StringComparison.Ordinal));

        if (!isRoot && (IsEnvironment(folder.FullName) || Has(".flinkproj") || Loops(folder)))
        {
            return false;
        }

        if (!isRoot && Has(".dist-info"))
        {
            var name = project.RelativePath(folder.FullName);
            log.Report(
                Problems.InstalledPackagesIgnored.At(
                    project.Location,
                    $"'{name}' holds packages that pip installed, and is left out of the zip.",
                    "Declare them as PythonPackage items and delete the folder, "
                        + $"or add <PythonFile Remove=\"{name}/**\" />."
                )
            );
            return false;
        }

        var visible = children.OfType<DirectoryInfo>().Where(child => child.Name[0] != '.');
        foreach (var child in visible.Where(Loops))
        {
            log.Report(
                Problems.LinkLoops.At(
                    project.Location,
                    $"The link '{project.RelativePath(child.FullName)}' leads to a "
                        + "folder that holds it.",
                    "It is not followed. Delete it."
                )
            );
        }

        if (!isRoot)
        {
            ReportIfLeaving(folder);
        }

        return true;
    }

    private static bool Loops(DirectoryInfo folder) =>
        folder.Attributes.HasFlag(FileAttributes.ReparsePoint)
        && folder.LinkTarget is not null
        && IsWithin(Followed(folder.Parent!.FullName), Followed(folder.FullName));

    private void ReportIfLeaving(FileSystemInfo link)
    {
        var target = link.LinkTarget is null ? null : Followed(link.FullName);
        if (target is not null && Disk.Exists(target) && !IsWithin(target, _root))
        {
            log.Report(
                Problems.LinkLeavesProject.At(
                    project.Location,
                    $"The link '{project.RelativePath(link.FullName)}' leads out of the project, "
                        + $"to '{target}', which goes into the zip.",
                    "If that is meant, name it in a PythonFile item with a Link, "
                        + "and delete the symbolic link."
                )
            );
        }
    }
}
