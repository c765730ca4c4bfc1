using PyFlink.Core.Model.Settings;
using PyFlink.Core.Packaging.Layout;
using PyFlink.Core.Resolution.Maven;

namespace PyFlink.Core.Frontends.Import;

/// <summary>One file set of an assembly descriptor, less the jar and the installed packages, which the build makes itself.</summary>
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
        (_translation, _pipFolders, _set) = (translation, pipFolders, set);
        _folder = translation.FullPath(set.Value("directory") ?? ".");
        _source = translation.ProjectPath(_folder) is var relative and not "."
            ? relative + "/"
            : "";
        _output = AsFolder(
            set.Value("outputDirectory") ?? Path.GetRelativePath(translation.PomFolder, _folder)
        );
        _excludes = Patterns("excludes").ConvertAll(pattern => _source + pattern);
    }

    /// <summary>Whether it takes what the SDK takes without being told.</summary>
    public bool UsesDefaultPython { get; private set; }

    /// <summary>With a slash at its end, or empty for the root.</summary>
    public static string AsFolder(string path) =>
        string.Concat(
            path.Split('/', '\\').Where(part => part is not ("" or ".")).Select(part => part + "/")
        );

    /// <summary>Whether the octal <c>fileMode</c> of a file or a set lets the owner run it.</summary>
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
            _translation.Lose(
                _set.Location,
                $"{_source}{include}, which is not a file",
                "If a step makes it, add it as Content."
            );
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

        string[] installed =
        [
            .. around.Concat(TakePipFolders(subfolders)).SelectMany(pip => pip.Installed),
        ];
        _translation.Project.AddFiles(
            include.EndsWith(".py", StringComparison.Ordinal) ? "PythonFile" : "Content",
            _source + include,
            [
                .. _excludes,
                .. literal == include ? [] : installed,
                .. Unwanted(include, subfolders),
            ],
            _source == _output ? null : _output + start,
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
                _translation.Project.AddFiles(
                    "PythonFile",
                    $"{_translation.ProjectPath(folder)}/{AllPython}",
                    pip.Installed
                );
            }
        }

        _excludes
            .FindAll(each => each.EndsWith('*') || each.EndsWith(".py", StringComparison.Ordinal))
            .ForEach(each => _translation.Project.RemoveFiles(ItemKinds.PythonFile, each));
    }

    /// <summary>Maven's default excludes, virtual environments, and what either build adds to the folder.</summary>
    private IEnumerable<string> Unwanted(string include, List<string> subfolders)
    {
        var takesAll = include.StartsWith("**", StringComparison.Ordinal);
        string[] ownNames =
        [
            "bin/**",
            "obj/**",
            "*.flinkproj",
            "flink.lock.json",
            PropertyGroups.FileName,
        ];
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

    private List<PipFolder> TakePipFolders(IEnumerable<string> folders) =>
        [
            .. folders
                .Distinct()
                .Select(folder => _pipFolders.Take(folder, _set.Location))
                .OfType<PipFolder>(),
        ];

    private List<string> Subfolders(string folder) =>
        [
            .. (Directory.Exists(folder) ? Directory.GetDirectories(folder) : [])
                .Order(StringComparer.Ordinal)
                .Where(each =>
                    !_translation.IsBuildOutput(each)
                    && Path.GetFileName(each)[0] != '.'
                    && !_excludes.Contains(_translation.ProjectPath(each) + "/**")
                ),
        ];

    private string Below(string path) => _translation.FullPath(Path.Combine(_folder, path));

    /// <summary>Ant's patterns as MSBuild's.</summary>
    private List<string> Patterns(string list)
    {
        var patterns = Translation
            .Texts(_set[list])
            .ToLookup(pattern => pattern.StartsWith("%regex[", StringComparison.Ordinal));
        foreach (var regex in patterns[true])
        {
            _translation.Lose(
                _set.Location,
                $"the pattern {regex} of the {list}",
                "Write it with wildcards, on a Content item."
            );
        }

        return
        [
            .. patterns[false]
                .Select(pattern => pattern.Replace('\\', '/').TrimStart('/'))
                .Select(glob => glob is "" or [.., '/'] ? glob + "**" : glob),
        ];
    }
}
