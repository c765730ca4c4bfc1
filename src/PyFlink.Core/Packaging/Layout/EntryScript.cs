using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Settings;

namespace PyFlink.Core.Packaging.Layout;

internal static class EntryScript
{
    /// <summary>
    /// The script that the service starts: a note's translation, else the file that <c>PythonEntry</c> names, on disk or by its Link.
    /// </summary>
    public static DiskFile Find(Project project, List<DiskFile> files)
    {
        var setting = project[BuildProperties.PythonEntry];
        var written = setting.Text!;
        var path = project.FullPath(written);
        var item = ProjectItem.Create("PythonEntry", written, setting.Location);
        if (!written.EndsWith(".py", StringComparison.Ordinal))
        {
            throw setting.Invalid("Name a file that ends in .py: Flink starts no other.");
        }

        var name = project.RelativePath(path);
        if (project.Results<GeneratedEntry>() is [var generated, ..])
        {
            return files.Find(file => file.Name == name) is { } own
                ? throw Problems.ClashingFiles.Exception(
                    setting.Location,
                    $"The note becomes '{name}', and the project also has '{own.Path}'.",
                    "Rename that file, or set PythonEntry to another name."
                )
                : ProjectFiles.Of(project, generated.ToItem().With("Link", name));
        }

        // A disk that ignores case finds Main.py for main.py. The service's does not, so the name on disk is the one to use.
        var entry = files.Find(file => file.Path == path) ?? files.Find(file => file.Name == name);
        return entry
            ?? (
                Disk.Info(path).Exists
                    ? files.Find(file =>
                        file.Path.Equals(path, StringComparison.OrdinalIgnoreCase)
                        && !OperatingSystem.IsLinux()
                    ) ?? ProjectFiles.Of(project, item)
                    : throw Missing(setting, written, files)
            );
    }

    private static DiagnosticException Missing(
        Setting setting,
        string written,
        List<DiskFile> files
    )
    {
        var scripts = files
            .Select(file => file.Name)
            .Where(name => name.EndsWith(".py", StringComparison.Ordinal))
            .ToList();
        var guess =
            Spelling.Nearest(written, scripts) is [var nearest, ..] ? nearest
            : scripts.Count == 1 ? scripts[0]
            : null;
        return Problems.MissingEntryScript.Exception(
            setting.Location,
            $"The entry script '{written}' does not exist.",
            guess is null
                ? "Create it, or set PythonEntry to the script that starts your job."
                : $"Create it, or write <PythonEntry>{guess}</PythonEntry>."
        );
    }
}
