using PyFlink.Core.Model.Settings;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Frontends.Import;

/// <summary>What the run options of application_properties.json point at. The build writes those options anew.</summary>
internal sealed class RunOptionImport
{
    private readonly Translation _translation;
    private readonly PropertyGroups _groups;

    public RunOptionImport(Translation translation)
    {
        var file = translation.FullPath(PropertyGroups.FileName);
        (_translation, _groups) = (
            translation,
            File.Exists(file) ? PropertyGroups.Read(file) : new()
        );
        if (File.Exists(file) && !translation.IsBesidePom)
        {
            translation.Lose(
                new(file),
                "the runtime properties",
                "Copy this file into the project's folder."
            );
        }

        Entry = FindEntry();
    }

    public string Entry { get; }

    /// <summary>A jar that Maven did not make, such as a downloaded connector, must be in the fat jar to be loaded.</summary>
    public void AddJar()
    {
        if (OnDisk(Option("jarfile")?.Value) is not { } jar || _translation.IsBuildOutput(jar))
        {
            return;
        }

        _translation.Project.RemoveFiles(ItemKinds.Content, _translation.ProjectPath(jar));
        if (Path.GetFileName(jar) != Path.GetFileName(ApplicationLayout.JarName))
        {
            _translation.Project.Add(ItemKinds.JarReference, _translation.ProjectPath(jar));
        }
    }

    /// <summary>Only dep/ is on the path now, so what pyFiles named is linked into it.</summary>
    public void AddPythonPath(PipFolders pipFolders)
    {
        var option = Option("pyFiles");
        var paths = option?.Value.Split(
            ',',
            StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries
        ) ?? [];
        foreach (
            var stated in paths.Where(path =>
                path.TrimEnd('/') + "/" != ApplicationLayout.DependencyFolder
            )
        )
        {
            var path = OnDisk(stated);
            if (path is not null && Directory.Exists(_translation.FullPath(path)))
            {
                AddFolder(path, pipFolders.Take(_translation.FullPath(path), option!.Location));
            }
            else if (path?.EndsWith(".py", StringComparison.Ordinal) == true)
            {
                _translation.Project.Add(
                    ItemKinds.PythonFile,
                    _translation.ProjectPath(path),
                    ("Link", path.Contains('/') ? ApplicationLayout.DependencyFolder : null)
                );
            }
            else
            {
                _translation.Lose(
                    option!.Location,
                    $"'{stated}' of the run option pyFiles",
                    "Unless requirements.txt covers it, add PythonPackage items, or Content with a Link into dep/."
                );
            }
        }
    }

    private string FindEntry()
    {
        var stated = Option("python")?.Value;
        var entry = OnDisk(stated ?? BuildProperties.PythonEntry.Default!)
            ?? stated
            ?? (
                Directory.GetFiles(_translation.PomFolder, "*.py") is [var only]
                    ? Path.GetFileName(only)
                    : null
            );
        if (entry is null)
        {
            _translation.Explain(
                _translation.Pom.Root.Location,
                "Nothing says which script starts the job.",
                "Check PythonEntry."
            );
        }

        return entry ?? BuildProperties.PythonEntry.Default!;
    }

    private void AddFolder(string path, PipFolder? pip)
    {
        // The build itself copies the project's folder there, and the entry's.
        var folder = FileSetImport.AsFolder(path);
        if (
            pip is not { HasOwnFiles: false }
            && folder.Length > 0
            && folder != Entry[..(Entry.LastIndexOf('/') + 1)]
        )
        {
            var source = _translation.ProjectPath(path) + "/";
            _translation.Project.AddFiles(
                "Content",
                source + "**",
                [.. pip?.Installed ?? [], source + "**/__pycache__/**"],
                ApplicationLayout.DependencyFolder
            );
        }
    }

    private RuntimeProperty? Option(string key) => _groups.Find(PropertyGroups.RunOptions, key);

    /// <summary>A path of the zip as one beside the POM, or null. The zip may have wrapped everything in one folder.</summary>
    private string? OnDisk(string? path) =>
        path is null || path.Contains('\0')
            ? null
            : Array.Find([path, path.Split('/', 2)[^1]], guess =>
                guess.Length > 0 && Path.Exists(_translation.FullPath(guess))
            );
}
