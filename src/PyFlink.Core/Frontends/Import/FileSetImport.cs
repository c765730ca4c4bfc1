using PyFlink.Core.Model.Settings;
using PyFlink.Core.Packaging.Layout;
using PyFlink.Core.Resolution.Maven;

namespace PyFlink.Core.Frontends.Import;

/// <summary>A file set of an assembly, less the jar and packages that the build makes.</summary>
internal sealed class FileSetImport
{
    public const string AllPython = "**/*.py";

    private readonly Translation _translation;
    private readonly PipFolders _pipFolders;
    private readonly Tag _set;
    private readonly string _folder;
    private readonly string _source;
    private readonly string _output;
    private readonly List<string> _excludes;

    public FileSetImport(Translation translation, PipFolders pipFolders, Tag set)
    {
        _translation = translation;
        _pipFolders = pipFolders;
        _set = set;
        _folder = translation.FullPath(set.Value("directory") ?? ".");
        var fromProject = translation.ProjectPath(_folder);
        var fromPom = Path.GetRelativePath(translation.PomFolder, _folder);
        _source = fromProject is "." ? "" : fromProject + "/";
        _output = AsFolder(set.Value("outputDirectory") ?? fromPom);
        _excludes = Patterns("excludes").ConvertAll(pattern => _source + pattern);
    }

    /// <summary>Whether it takes what the SDK takes without being told.</summary>
    public bool UsesDefaultPython { get; private set; }

    /// <summary>With a slash at its end, or empty for the root.</summary>
    public static string AsFolder(string path)
    {
        var parts = path.Split('/', '\\').Where(part => part is not ("" or "."));
        return string.Concat(parts.Select(part => part + "/"));
    }

    /// <summary>Whether the octal <c>fileMode</c> lets the owner run a file.</summary>
    public static bool IsExecutable(Tag files) =>
        files.Value("fileMode") is [.., '1' or '3' or '5' or '7', _, _];

    public void Run() =>
        (Translation.Texts(_set["includes"]) is [] ? ["**"] : Patterns("includes")).ForEach(Add);

    public void Add(string include)
    {
        var literal = include.Split('*', '?')[0];
        var start = literal[..(literal.LastIndexOf('/') + 1)];
        if (_translation.IsBuildOutput(Path.Combine(_folder, literal)))
        {
            return;
        }

        var around = TakePipFolders([_folder, Below(start.Split('/')[0]), Below(start)]);
        if (around.Exists(pip => !pip.HasOwnFiles))
        {
            return;
        }

        if (literal == include && !File.Exists(Below(include)))
        {
            var fix = "If a step makes it, add it as Content.";
            _translation.Lose(_set.Location, $"{_source}{include}, which is not a file", fix);
            return;
        }

        var subfolders = include.Contains("**", StringComparison.Ordinal)
            ? Subfolders(Below(start))
            : [];
        if ((_source, include, _output) is ("", AllPython, ""))
        {
            UseDefaultPython(subfolders);
            return;
        }

        around.AddRange(TakePipFolders(subfolders));
        var installed = literal == include ? [] : around.SelectMany(pip => pip.Installed);
        var isPython = include.EndsWith(".py", StringComparison.Ordinal);
        _translation.Project.AddFiles(
            isPython ? ItemKinds.PythonFile : ItemKinds.Content,
            _source + include,
            [.. _excludes, .. installed, .. Unwanted(include, subfolders)],
            linkFolder: _source == _output ? null : _output + start,
            IsExecutable(_set)
        );
    }

    private void UseDefaultPython(List<string> subfolders)
    {
        UsesDefaultPython = true;
        foreach (var folder in subfolders)
        {
            // The default passes over the whole of pip's folder.
            if (_pipFolders.Take(folder, _set.Location) is { HasOwnFiles: true } pip)
            {
                var pattern = $"{_translation.ProjectPath(folder)}/{AllPython}";
                _translation.Project.AddFiles(ItemKinds.PythonFile, pattern, pip.Installed);
            }
        }

        _excludes
            .FindAll(each => each.EndsWith('*') || each.EndsWith(".py", StringComparison.Ordinal))
            .ForEach(each => _translation.Project.RemoveFiles(ItemKinds.PythonFile, each));
    }

    /// <summary>Maven's default excludes, virtual environments, and both builds' files.</summary>
    private IEnumerable<string> Unwanted(string include, List<string> subfolders)
    {
        var takesAll = include.StartsWith("**", StringComparison.Ordinal);
        var lockFile = RestoreProperties.FlinkLockFile.Default!;
        string[] ownNames = ["bin/**", "obj/**", "*.flinkproj", lockFile, PropertyGroups.FileName];
        var made = ownNames
            .Where(name => name.EndsWith('*') || Wildcard.IsMatch(include.Split('/')[^1], name))
            .Select(name => Path.Combine(_translation.Folder, name))
            .Append(Path.Combine(_translation.BuildFolder, "**"))
            .Where(path => takesAll && FoundFiles.IsWithin(path, _folder));
        var environments = subfolders.Where(FoundFiles.IsEnvironment);

        // MSBuild matches an Exclude by its spelling, so each begins as the Include does.
        return made.Concat(environments.Select(folder => Path.Combine(folder, "**")))
            .Select(path => Path.GetRelativePath(_folder, path).Replace('\\', '/'))
            .Concat(takesAll ? ["**/.*/**"] : [])
            .Select(pattern => _source + pattern);
    }

    private List<PipFolder> TakePipFolders(IEnumerable<string> folders)
    {
        var taken = folders.Distinct().Select(folder => _pipFolders.Take(folder, _set.Location));
        return [.. taken.OfType<PipFolder>()];
    }

    private List<string> Subfolders(string folder)
    {
        var all = Directory.Exists(folder) ? Directory.GetDirectories(folder) : [];
        return [.. all.Where(IsSearched).Order(StringComparer.Ordinal)];
    }

    private bool IsSearched(string folder) =>
        !_translation.IsBuildOutput(folder)
        && Path.GetFileName(folder)[0] != '.'
        && !_excludes.Contains(_translation.ProjectPath(folder) + "/**");

    private string Below(string path) => _translation.FullPath(Path.Combine(_folder, path));

    /// <summary>Ant's patterns as MSBuild's.</summary>
    private List<string> Patterns(string list)
    {
        var patterns = new List<string>();
        foreach (var pattern in Translation.Texts(_set[list]))
        {
            if (pattern.StartsWith("%regex[", StringComparison.Ordinal))
            {
                var fix = "Write it with wildcards, on a Content item.";
                _translation.Lose(_set.Location, $"the pattern {pattern} of the {list}", fix);
                continue;
            }

            var glob = pattern.Replace('\\', '/').TrimStart('/');
            patterns.Add(glob is "" or [.., '/'] ? glob + "**" : glob);
        }

        return patterns;
    }
}
