using System.Text;
using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications.Tracing;
using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Engines.Flink.Applications;

/// <summary>
/// The user's code that the runtime will load: the entry script, what that imports, and the SQL
/// files. A script that nothing imports, such as a data generator, is not judged, and neither is an
/// installed package.
/// </summary>
internal sealed class ApplicationCode
{
    private readonly Application _application;
    private readonly OrderedDictionary<string, Module> _modules = [];
    private readonly Queue<Module> _pending = new();
    private readonly List<Option> _options = [];

    public ApplicationCode(Application application)
    {
        _application = application;
        Path = new(application);
        if (application is { Entry: { } inPackage, Start.ModulePath: var path })
        {
            var folder = Path.Driver.Find(each => each.Has(path)) ?? Path.Home;
            Load(inPackage, folder, path, Reach.Surely, isOptional: false);
            if (path.Contains('/'))
            {
                Import(path[..path.LastIndexOf('/')], Reach.Surely, isOptional: false);
            }
        }
        else if (application.Entry is { } entry)
        {
            var name = System.IO.Path.GetFileNameWithoutExtension(entry.Name);
            Load(entry, Path.Home, name, Reach.Surely, isOptional: false);
        }

        application.OwnFiles.FindAll(ModuleNames.IsSql).ForEach(ReadSql);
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

    public IEnumerable<PythonImport> Imports => Modules.SelectMany(module => module.Script.Imports);

    public FunctionUse Functions { get; }

    /// <summary>Those in code that may run when deployed.</summary>
    public List<Option> Options { get; }

    public UsedCode Used => field ??= new(this, Entry);

    /// <summary>The calls of PyFlink that the driver is sure to make, in order.</summary>
    public List<TracedCall> SureCalls => field ??= new StartTrace(this, Entry).SureCalls;

    /// <summary>Those that may run when deployed, in a function that something names.</summary>
    public List<PathUse> PathUses =>
        field ??= [
            .. Modules
                .SelectMany(module => PathUse.ReadAll(module.Script))
                .Where(use => !IsInUnusedFunction(use.Call.Statement)),
        ];

    private Module? Entry => _application.Entry is null ? null : Modules[0];

    /// <summary>The calls that may run when deployed.</summary>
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

    private bool IsInUnusedFunction(PythonStatement statement) =>
        statement.TopLevelFunction() is { } function && Functions.IsNeverUsed(function);

    private Script CreateScript(string shownAs, List<PythonStatement> statements, bool isEntry)
    {
        var conditions = new Conditions(_application.Target.PythonVersion, isEntry);
        return new(shownAs, statements, new(statements, conditions))
        {
            Map = isEntry ? _application.EntryMap : null,
        };
    }

    private void ReadSql(PackedFile file)
    {
        var bytes = _application.Read(file);
        var script = CreateScript(Application.PathOf(file), [], isEntry: false);
        script.Reach = Reach.Surely;
        var marked = TextFile.DetectEncoding(bytes);
        var encoding = marked is null ? Encoding.UTF8 : Encoding.GetEncoding(marked.CodePage);
        var options = SqlOptions.Read(encoding.GetString(bytes), token =>
            new(script, null, token.Line, token.Column)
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
                var whole = import.Member is null ? path : $"{path}/{import.Member}";
                Import(whole, import.Site.Reach, script.IsOptional || import.IsGuarded);
            }
        }

        FollowFunctions(_options.FindAll(option => option.Site.Script == script));

        // Where a module's name is computed, any of the user's may be meant.
        var loads = script.Calls(ModuleNames.Loaders);
        if (loads.Exists(call => call.Site.MayRun && call.Text(0, "name") is null))
        {
            var home = Path.Home;
            foreach (var path in home.Sources.Where(path => _application.IsOwn(home.Source(path))))
            {
                Load(home.Source(path), home, path, Reach.Maybe, isOptional: false);
            }
        }
    }

    private void FollowFunctions(List<Option> options)
    {
        foreach (var option in options.FindAll(option => option.Site.MayRun))
        {
            if (option is { Kind: OptionKind.PythonFunction, Value: { } function })
            {
                Import(function.Replace('.', '/'), option.Site.Reach, isOptional: false);
            }
        }
    }

    /// <summary>
    /// Loads each package on the way, as Python does. The last part of the path may be a mere
    /// member.
    /// </summary>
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
        var shownAs = Application.PathOf(file);
        if (!_modules.TryGetValue(shownAs, out var module))
        {
            var created = CreateScript(shownAs, Parse(file, shownAs), file == _application.Entry);
            created.IsOptional = true;
            module = new(created, folder, path);
            _modules.Add(shownAs, module);
            _options.AddRange(PythonOptions.Read(created));
        }

        var script = module.Script;
        if (reach > script.Reach || (script.IsOptional && !isOptional))
        {
            script.Reach = reach > script.Reach ? reach : script.Reach;
            script.IsOptional &= isOptional;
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
                    Problems.UnreadableScript,
                    new Location(shownAs),
                    "The file is UTF-16 or UTF-32, and Python reads neither.",
                    "Save it as UTF-8."
                );
            }

            return PythonStatement.Parse(PythonFile.Decode(bytes, shownAs));
        }
        catch (DiagnosticException exception) when (exception.Is(Problems.UnreadableFile))
        {
            var fault = exception.Diagnostic;
            _application.Log.Report(
                Problems.UnreadableScript.At(fault.Location, fault.Cause, fault.Fix)
            );
            return [];
        }
    }
}
