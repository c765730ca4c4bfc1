using PyFlink.Core.Frontends.Import.Folders;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Frontends.Import;

/// <summary>What the run options point at. The build writes those options anew.</summary>
internal sealed class RunOptionImport
{
    private const string DependencyFolder = ApplicationLayout.DependencyFolder;

    private readonly Translation _translation;
    private readonly Survey _survey;
    private readonly PropertyGroups _groups;

    public RunOptionImport(Translation translation, AssemblyImport assembly, string? script)
    {
        var file = translation.FullPath(PropertyGroups.FileName);
        _translation = translation;
        _survey = new(translation.PomFolder, translation.Log);
        var groups = File.Exists(file)
            ? _survey.Read(PropertyGroups.FileName, path => PropertyGroups.Read(path))
            : null;
        _groups = groups ?? new();
        if (File.Exists(file) && !translation.IsBesidePom)
        {
            var fix = "Copy this file into the project's folder.";
            translation.Lose(new(file), "the runtime properties", fix);
        }

        Entry = script is null ? FindEntry(assembly) : assembly.NameInZip(script);
    }

    /// <summary>By its path in the zip. Null when no script can be told to be it.</summary>
    public string? Entry { get; }

    /// <summary>A jar that Maven did not make must be in the fat jar to be loaded.</summary>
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
        if (Option("pyFiles") is not { } option)
        {
            return;
        }

        var paths = Translation.SplitAtCommas(option.Value);
        foreach (var stated in paths.Where(path => path.TrimEnd('/') + "/" != DependencyFolder))
        {
            var path = OnDisk(stated);
            if (path is not null && Directory.Exists(_translation.FullPath(path)))
            {
                AddFolder(path, pipFolders.Take(_translation.FullPath(path), option.Location));
            }
            else if (path?.EndsWith(".py", StringComparison.Ordinal) == true)
            {
                var link = ("Link", path.Contains('/') ? DependencyFolder : null);
                _translation.Project.Add(
                    ItemKinds.PythonFile,
                    _translation.ProjectPath(path),
                    link
                );
            }
            else
            {
                var fix =
                    "Unless requirements.txt covers it, add PythonPackage items, "
                    + "or Content with a Link into dep/.";
                _translation.Lose(option.Location, $"'{stated}' of the run option pyFiles", fix);
            }
        }
    }

    private string? FindEntry(AssemblyImport assembly)
    {
        var stated = Option("python")?.Value ?? BuildProperties.PythonEntry.Default!;
        if (OnDisk(stated) is { } entry)
        {
            return entry;
        }

        var sources = new SourceTree(_survey);
        var script = Survey.Match(stated, "", sources.Files)
            ?? Only(sources.Files.FindAll(file => !file.Contains('/')))
            ?? Only(sources.FindJobs());
        if (script is not null)
        {
            return assembly.NameInZip(_survey.FullPath(script));
        }

        var cause = "Nothing says which script starts the job.";
        var fix = "Set PythonEntry, or import the folder that holds the scripts.";
        _translation.Log.Report(Problems.LeftToDo.At(_translation.Pom.Root.Location, cause, fix));
        return null;
    }

    private static string? Only(List<string> files) => files is [var only] ? only : null;

    private void AddFolder(string path, PipFolder? pip)
    {
        // The build itself copies the project's folder there, and the entry's.
        var folder = FileSetImport.AsFolder(path);
        var isCopied = folder is "" || folder == Survey.FolderOf(Entry ?? "");
        if (!isCopied && pip is not { HasOwnFiles: false })
        {
            var all = _translation.ProjectPath(path) + "/**";
            string[] excludes = [.. pip?.Installed ?? [], all + "/__pycache__/**"];
            _translation.Project.AddFiles(ItemKinds.Content, all, excludes, DependencyFolder);
        }
    }

    private RuntimeProperty? Option(string key) => _groups.Find(PropertyGroups.RunOptions, key);

    /// <summary>A path of the zip as one beside the POM, or null.</summary>
    private string? OnDisk(string? path)
    {
        if (path is null || path.Contains('\0'))
        {
            return null;
        }

        // The zip may have wrapped everything in one folder.
        List<string> guesses = [path, path.Split('/', 2)[^1]];
        return guesses.Find(guess => guess.Length > 0 && Path.Exists(_translation.FullPath(guess)));
    }
}
