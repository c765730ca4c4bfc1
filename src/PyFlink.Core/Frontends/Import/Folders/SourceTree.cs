using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Rules.Code;
using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Platforms.ManagedFlink;

namespace PyFlink.Core.Frontends.Import.Folders;

/// <summary>A script with all that it loads.</summary>
internal sealed class JobCode(string entry)
{
    public string Entry => entry;

    /// <summary>The entry comes first.</summary>
    public OrderedDictionary<string, Script> Modules { get; } = [];

    /// <summary>The folders that its imports start from.</summary>
    public List<string> Roots { get; } = [];

    /// <summary>The imports of what the folder does not hold.</summary>
    public List<PythonImport> Foreign { get; } = [];

    public List<Option> Options => field ??= [.. Modules.Values.SelectMany(PythonOptions.Read)];

    public IEnumerable<PythonStatement> Statements =>
        Modules.Values.SelectMany(script => script.Statements);

    public IEnumerable<PythonCall> Calls(params string[] names) =>
        Modules.Values.SelectMany(script => script.Calls(names));
}

/// <summary>The Python files of a folder, and which of them import which.</summary>
internal sealed class SourceTree
{
    private static readonly string[] TestNames = ["test_*.py", "*_test.py", "conftest.py"];

    private readonly Survey _survey;
    private readonly HashSet<string> _provided = ImportRule.ModulesOf(ServiceRuntimes.Default);
    private readonly Dictionary<string, Script> _scripts = [];
    private readonly Dictionary<string, JobCode> _loaded = [];
    private readonly List<string> _otherRoots;

    public SourceTree(Survey survey)
    {
        _survey = survey;
        var tests = survey.Named(TestNames).ToHashSet();
        bool IsTest(string file) =>
            tests.Contains(file) || file.Split('/').Any(part => part is "test" or "tests");
        Files = survey.Named("*.py").FindAll(file => !IsTest(file));
        _otherRoots =
        [
            .. Files.SelectMany(Survey.Above).Distinct().Where(each => !IsPackage(each)),
        ];
    }

    /// <summary>All but the tests.</summary>
    public List<string> Files { get; }

    public bool IsPackage(string folder) => _survey.Files.Contains(folder + "__init__.py");

    /// <summary>The scripts that start Flink, and that no other such script imports.</summary>
    public List<string> FindJobs()
    {
        var starters = Files.FindAll(file => Runs(Parse(file)) && StartsFlink(file));
        var imported = starters.SelectMany(file => Load(file).Modules.Keys.Skip(1)).ToHashSet();
        return starters.FindAll(file =>
            !imported.Contains(file) && Path.GetFileName(file) is not ("__init__.py" or "setup.py")
        );
    }

    public bool StartsFlink(string file)
    {
        var code = Load(file);
        bool IsOnEnvironment(PythonCall call) =>
            call.Statement.Tokens.Any(token =>
                token.Text.EndsWith("Environment", StringComparison.Ordinal)
            );
        return code.Foreign.Exists(import => import.TopLevel == "pyflink")
            && code.Calls("get_execution_environment", "create").Any(IsOnEnvironment);
    }

    public JobCode Load(string entry)
    {
        if (!_loaded.TryGetValue(entry, out var code))
        {
            code = new(entry);
            code.Modules.Add(entry, Parse(entry));
            for (var i = 0; i < code.Modules.Count; i++)
            {
                var (file, script) = code.Modules.GetAt(i);
                script.Imports.ForEach(import => Follow(code, file, import));
            }

            _loaded[entry] = code;
        }

        return code;
    }

    /// <summary>Whether loading it calls anything. A module of definitions is no job.</summary>
    private static bool Runs(Script script) =>
        script.Statements.Exists(statement =>
            statement.Keyword is not ("def" or "async" or "class" or "@" or "from")
            && !statement.Ancestors().Any(outer => outer.Keyword is "def" or "async" or "class")
            && statement.Tokens.Any(token => token.Is("("))
            && !statement.Mentions("getLogger", "basicConfig")
        );

    private Script Parse(string file)
    {
        if (!_scripts.TryGetValue(file, out var script))
        {
            var text = _survey.Text(file);
            var statements = _survey.Read(file, _ => PythonStatement.Parse(text)) ?? [];
            var conditions = new Conditions(ServiceRuntimes.Default.PythonVersion, isEntry: true);
            script = new(_survey.FullPath(file), statements, new(statements, conditions))
            {
                Reach = Reach.Surely,
            };
            _scripts[file] = script;
        }

        return script;
    }

    private void Follow(JobCode code, string file, PythonImport import)
    {
        var dotted = import.Module.TrimStart('.');
        var path = dotted.Replace('.', '/');
        var member = $"{path}/{import.Member}".Trim('/');
        bool Holds(string root) => (SourceOf(root + path) ?? SourceOf(root + member)) is not null;

        var dots = import.Module.Length - dotted.Length;
        var roots = dots > 0 ? Survey.Above(file).Skip(dots - 1).Take(1) : RootsFor(code, import);
        if (roots.FirstOrDefault(Holds) is not { } root)
        {
            code.Foreign.Add(import);
            return;
        }

        // The package of an entry's relative import is found from the folder above it.
        var start = dots == 0 ? root : Survey.Above(root).FirstOrDefault(each => !IsPackage(each));
        if (start is not null && (dots == 0 || file == code.Entry) && !code.Roots.Contains(start))
        {
            code.Roots.Add(start);
        }

        var onTheWay = Survey.Above(member).Reverse().Append(member);
        var sources = onTheWay.Where(each => each is not "").Select(each => SourceOf(root + each));
        foreach (var source in sources.OfType<string>())
        {
            code.Modules.TryAdd(source, Parse(source));
        }
    }

    /// <summary>The entry's folder, those above it, and then any that a path may name.</summary>
    private IEnumerable<string> RootsFor(JobCode code, PythonImport import)
    {
        if (_provided.Contains(import.TopLevel) || import.TopLevel == "pyflink")
        {
            return [];
        }

        // A script named kafka.py that imports kafka means the package.
        var others = _otherRoots.OrderByDescending(each => Survey.Nearness(code.Entry, each));
        return Survey
            .Above(code.Entry)
            .Concat(others)
            .Where(root => $"{root}{import.TopLevel}.py" != code.Entry);
    }

    private string? SourceOf(string module)
    {
        var path = module.TrimEnd('/');
        return Array.Find([path + "/__init__.py", path + ".py"], _survey.Files.Contains);
    }
}
