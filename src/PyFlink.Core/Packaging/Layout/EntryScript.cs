using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Settings;

namespace PyFlink.Core.Packaging.Layout;

internal static class EntryScript
{
    /// <summary>A note's translation, or else the file that <c>PythonEntry</c> names.</summary>
    public static DiskFile Find(Project project, List<DiskFile> files)
    {
        var setting = project[BuildProperties.PythonEntry];
        var written = setting.Text!;
        var path = project.FullPath(written);
        var item = ProjectItem.Create(setting.Name, written, setting.Location);
        if (!written.EndsWith(".py", StringComparison.Ordinal))
        {
            throw setting.Invalid("Name a file that ends in .py: Flink starts no other.");
        }

        var name = project.RelativePath(path);
        if (project.Results<GeneratedEntry>() is [var generated, ..])
        {
            if (files.Find(file => file.Name == name) is { } own)
            {
                throw Problems.ClashingFiles.Exception(
                    setting.Location,
                    $"The note becomes '{name}', and the project also has '{own.Path}'.",
                    "Rename that file, or set PythonEntry to another name."
                );
            }

            return ProjectFiles.Of(project, generated.ToItem().With("Link", name));
        }

        var entry = files.Find(file => file.Path == path) ?? files.Find(file => file.Name == name);
        if (entry is not null)
        {
            return entry;
        }

        if (!Disk.Info(path).Exists)
        {
            throw Missing(setting, written, files);
        }

        // A disk that ignores case finds Main.py for main.py. The service's does not, so the name
        // on disk is the one to use.
        bool IsSame(DiskFile file) => file.Path.Equals(path, StringComparison.OrdinalIgnoreCase);
        var inOtherCase = OperatingSystem.IsLinux() ? null : files.Find(IsSame);
        return inOtherCase ?? ProjectFiles.Of(project, item);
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
        var only = scripts.Count == 1 ? scripts[0] : null;
        var guess = Spelling.Nearest(written, scripts) is [var nearest, ..] ? nearest : only;
        return Problems.MissingEntryScript.Exception(
            setting.Location,
            $"The entry script '{written}' does not exist.",
            guess is null
                ? "Create it, or set PythonEntry to the script that starts your job."
                : $"Create it, or write <PythonEntry>{guess}</PythonEntry>."
        );
    }
}
