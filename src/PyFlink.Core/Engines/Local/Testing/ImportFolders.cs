using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Engines.Local.Testing;

/// <summary>The folders of a project that its tests import from.</summary>
internal static class ImportFolders
{
    public static IEnumerable<string> Of(Project project, IEnumerable<string> roots) =>
        roots.Select(root =>
            Path.TrimEndingDirectorySeparator(Path.GetFullPath(Path.Join(project.Folder, root)))
        );

    /// <summary>Those that the application's driver imports from.</summary>
    public static IEnumerable<string> OfApplication(BuildContext context)
    {
        var quiet = FoundFiles.Sift(context with { Log = new() });
        var project = quiet.Project;
        var script = project.FullPath(BuildProperties.PythonEntry);
        var entry = new DiskFile(project.RelativePath(script), script);
        var others = ProjectFiles.Read(project, quiet.Log).FindAll(file => file.Path != script);
        if (!File.Exists(script) || !EntryName.IsSafe(entry.Name))
        {
            return
            [
                Path.GetDirectoryName(script)!,
                .. Of(project, ImportRoots.Named(project, others)),
            ];
        }

        var roots = new ImportRoots(project, entry, others);
        return Of(
            project,
            roots.Start is null ? [Path.GetDirectoryName(entry.Name)!, .. roots.Roots] : roots.Roots
        );
    }
}
