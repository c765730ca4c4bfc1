using System.Text;
using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Engines.Flink.Applications;

/// <summary>A script, and where Python finds it.</summary>
/// <param name="Path">In <paramref name="Folder"/>, with slashes and without <c>.py</c>.</param>
internal sealed record Module(Script Script, PythonFolder Folder, string Path)
{
    /// <summary>The name, with slashes, of a module that this one imports. Null for a relative import that leaves the folder.</summary>
    public string? Resolve(string dotted)
    {
        var name = dotted.TrimStart('.');
        var (levels, package) = (dotted.Length - name.Length, Path.Split('/'));
        return levels == 0 ? name.Replace('.', '/')
            : levels < package.Length
                ? string.Join(
                    '/',
                    [
                        .. package[..^levels],
                        .. name.Split('.', StringSplitOptions.RemoveEmptyEntries),
                    ]
                )
            : null;
    }
}

/// <summary>
/// The user's code that the service will load: the entry script, what that imports, and the SQL files. A script that nothing imports,
/// such as a data generator, is not judged, and neither is an installed package.
/// </summary>
internal sealed class ApplicationCode
{
    private readonly Application _application;
    private readonly OrderedDictionary<string, Module> _modules = [];
    private readonly Queue<Module> _pending = new();
    private readonly List<Option> _options = [];

    public ApplicationCode(Application application)
    {
        (_application, Path) = (application, new(application));
        if (application.Entry is { } entry)
        {
            Load(
                entry,
                Path.Home,
                System.IO.Path.GetFileNameWithoutExtension(entry.Name),
                Reach.Surely,
                isOptional: false
            );
        }

        foreach (
            var file in application.OwnFiles.FindAll(file =>
                file.Name.EndsWith(".sql", StringComparison.OrdinalIgnoreCase)
            )
        )
        {
            ReadSql(file);
        }

        while (_pending.TryDequeue(out var module))
        {
            application.Cancellation.ThrowIfCancellationRequested();
            Follow(module);
        }

        Functions = new([.. Modules.Select(module => module.Script)]);
        Functions.LowerReaches();
        Options = _options.FindAll(option => option.Site.MayRun);
    }

    public PythonPath Path { get; }

    public IReadOnlyList<Module> Modules => _modules.Values;

    public FunctionUse Functions { get; }

    /// <summary>Those in code that may run on the service.</summary>
    public List<Option> Options { get; }

    /// <summary>The calls that may run on the service.</summary>
    public List<PythonCall> Calls(params string[] names) =>
        [
            .. Modules
                .SelectMany(module => module.Script.Calls(names))
                .Where(call => call.Site.MayRun),
        ];

    /// <summary>The first place that names one of these factories.</summary>
    public Site? UseOf(params string[] identifiers) =>
        Options.Find(option => option.NamesFactory && identifiers.Contains(option.Value))?.Site;

    /// <summary>The loaded module of this name, with slashes.</summary>
    public Module? Find(string path) =>
        Modules.FirstOrDefault(module => module.Path == path || module.Path == path + "/__init__");

    private void ReadSql(PackedFile file)
    {
        var bytes = _application.Read(file);
        var script = new Script(
            _application.PathOf(file),
            [],
            new([], new(_application.Target.PythonVersion, false))
        )
        {
            Reach = Reach.Surely,
        };
        var options = SqlOptions.Read(
            (
                TextFile.DetectEncoding(bytes) is { } marked
                    ? Encoding.GetEncoding(marked.CodePage)
                    : Encoding.UTF8
            ).GetString(bytes),
            token => new(script, null, token.Line, token.Column)
        );
        _options.AddRange(options);
        FollowFunctions(options);
    }

    private void Follow(Module module)
    {
        var script = module.Script;
        foreach (var import in script.Imports.FindAll(import => import.Site.MayRun))
        {
            if (module.Resolve(import.Module) is { } path)
            {
                var isOptional = script.IsOptional || import.IsGuarded;
                Import(
                    import.Member is null ? path : $"{path}/{import.Member}",
                    import.Site.Reach,
                    isOptional
                );
            }
        }

        FollowFunctions(_options.FindAll(option => option.Site.Script == script));

        // Where a module's name is computed, any of the user's may be meant.
        if (
            script
                .Calls("import_module", "__import__", "run_module")
                .Exists(call => call.Site.MayRun && call.Text(0, "name") is null)
        )
        {
            foreach (
                var path in Path.Home.Sources.Where(path =>
                    _application.IsOwn(Path.Home.Source(path))
                )
            )
            {
                Load(Path.Home.Source(path), Path.Home, path, Reach.Maybe, isOptional: false);
            }
        }
    }

    private void FollowFunctions(List<Option> options)
    {
        foreach (
            var option in options.FindAll(option =>
                option is { Kind: OptionKind.PythonFunction, Value: not null, Site.MayRun: true }
            )
        )
        {
            Import(option.Value!.Replace('.', '/'), option.Site.Reach, isOptional: false);
        }
    }

    /// <summary>Loads each package on the way, as Python does. The last part of the path may be a mere member.</summary>
    private void Import(string path, Reach reach, bool isOptional)
    {
        var prefix = "";
        foreach (var part in path.Split('/'))
        {
            prefix += prefix.Length == 0 ? part : "/" + part;
            if (Path.Driver.Find(each => each.Has(prefix)) is not { } folder)
            {
                return;
            }

            if (
                folder.SourcePathOf(prefix) is { } source
                && _application.IsOwn(folder.Source(source))
            )
            {
                Load(folder.Source(source), folder, source, reach, isOptional);
            }
        }
    }

    private void Load(
        PackedFile file,
        PythonFolder folder,
        string path,
        Reach reach,
        bool isOptional
    )
    {
        var shownAs = _application.PathOf(file);
        if (!_modules.TryGetValue(shownAs, out var module))
        {
            var statements = Parse(file, shownAs);
            var isEntry = file == _application.Entry;
            var script = new Script(
                shownAs,
                statements,
                new(statements, new(_application.Target.PythonVersion, isEntry))
            )
            {
                Map = isEntry ? _application.EntryMap : null,
                IsOptional = true,
            };
            _modules[shownAs] = module = new(script, folder, path);
            _options.AddRange(PythonOptions.Read(script));
        }

        if (reach > module.Script.Reach || (module.Script.IsOptional && !isOptional))
        {
            module.Script.Reach = reach > module.Script.Reach ? reach : module.Script.Reach;
            module.Script.IsOptional &= isOptional;
            _pending.Enqueue(module);
        }
    }

    private List<PythonStatement> Parse(PackedFile file, string shownAs)
    {
        var bytes = _application.Read(file);
        try
        {
            if (TextFile.DetectEncoding(bytes) is UnicodeEncoding or UTF32Encoding)
            {
                _application.Report(
                    Problems.UnreadableScript.At(
                        new(shownAs),
                        "The file is UTF-16 or UTF-32, and Python reads neither.",
                        "Save it as UTF-8."
                    )
                );
            }

            return PythonStatement.Parse(PythonFile.Decode(bytes, shownAs));
        }
        catch (DiagnosticException exception) when (exception.Is(Problems.UnreadableFile))
        {
            _application.Report(
                Problems.UnreadableScript.At(
                    exception.Diagnostic.Location,
                    exception.Diagnostic.Cause,
                    exception.Diagnostic.Fix
                )
            );
            return [];
        }
    }
}
