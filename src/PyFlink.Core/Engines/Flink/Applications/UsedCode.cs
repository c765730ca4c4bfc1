using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Engines.Flink.Applications;

/// <summary>
/// The code that the job is seen to use, on the driver or on workers: what the entry script
/// imports, calls or hands to Flink, and so on from there. Functions are told by name alone.
/// </summary>
internal sealed class UsedCode
{
    /// <summary>The methods that Flink calls on a function's class.</summary>
    private static readonly string[] Callbacks = (
        "open close eval map flat_map filter get_key reduce apply process add merge "
        + "process_element process_element1 process_element2 process_broadcast_element "
        + "map1 map2 flat_map1 flat_map2 create_accumulator accumulate get_value get_result "
        + "emit_value extract_timestamp __call__"
    ).Split(' ');

    private readonly ApplicationCode _code;
    private readonly HashSet<Script> _scripts = [];
    private readonly HashSet<PythonStatement> _statements = [];
    private readonly HashSet<string> _named = [];

    /// <summary>As functions, or as attributes of a module.</summary>
    private readonly HashSet<string> _called = [];
    private readonly HashSet<string> _calledMethods = [];

    public UsedCode(ApplicationCode code, Module? entry)
    {
        _code = code;
        _scripts.UnionWith(entry is null ? [] : [entry.Script]);
        for (var before = -1; before != _statements.Count + _scripts.Count; )
        {
            before = _statements.Count + _scripts.Count;
            code.Options.ForEach(AddSqlFunction);
            foreach (var module in code.Modules.Where(each => _scripts.Contains(each.Script)))
            {
                Extend(module);
            }
        }
    }

    public bool Contains(Site site) =>
        site.Statement is null || _statements.Contains(site.Statement);

    private void AddSqlFunction(Option option)
    {
        if (option is { Kind: OptionKind.PythonFunction, Value: { } name } && Contains(option.Site))
        {
            AddModules(name.Replace('.', '/'));
            _called.Add(name.Split('.')[^1]);
        }
    }

    private void AddModules(string path)
    {
        var parts = path.Split('/');
        for (var length = 1; length <= parts.Length; length++)
        {
            if (_code.Find(string.Join('/', parts[..length])) is { } module)
            {
                _scripts.Add(module.Script);
            }
        }
    }

    private void Extend(Module module)
    {
        var script = module.Script;
        var udfs = script.Statements.Decorated(WorkerCode.MakesUdf);
        foreach (var statement in script.Statements)
        {
            var isUsed =
                script.ReachOf(statement) == Reach.Surely
                && (statement.Parent is not { } parent || RunsBlock(parent, udfs));
            if (isUsed && _statements.Add(statement) && !statement.IsImport())
            {
                AddNames(statement);
            }
        }

        foreach (var import in script.Imports.FindAll(import => Contains(import.Site)))
        {
            AddModules($"{module.Resolve(import.Module)}/{import.Member}");
            if (import is { Member: { } member, Bound: { } alias })
            {
                _called.UnionWith(_called.Contains(alias) ? [member] : []);
                _named.UnionWith(_named.Contains(alias) ? [member] : []);
            }
        }
    }

    private bool RunsBlock(PythonStatement header, HashSet<PythonStatement> udfs)
    {
        if (!_statements.Contains(header) || header.FunctionName() is not { } name)
        {
            return _statements.Contains(header);
        }

        if (header.Parent is not { Keyword: "class" } type)
        {
            return _called.Contains(name) || (udfs.Contains(header) && _named.Contains(name));
        }

        var isCallback = WorkerCode.IsFunctionClass(type) && Callbacks.Contains(name);
        var typeName = type.Tokens[1].Text;
        return name == "__init__"
            ? _called.Contains(typeName)
            : _named.Contains(typeName) && (isCallback || _calledMethods.Contains(name));
    }

    private void AddNames(PythonStatement statement)
    {
        if (statement.FunctionName() is not null)
        {
            return;
        }

        var handsOver = WorkerCode.HandsOver(statement);
        var own = statement.Tokens.Skip(statement.Keyword == "class" ? 2 : 0);
        List<Token> tokens = [.. own.SelectMany(each => each.IsComputed ? each.Embedded : [each])];
        for (var i = 0; i < tokens.Count; i++)
        {
            _named.Add(tokens[i].Text);
            if (handsOver || tokens.ElementAtOrDefault(i + 1)?.Is("(") == true)
            {
                var isAttribute = i > 1 && tokens[i - 1].Is(".");
                _calledMethods.UnionWith(isAttribute ? [tokens[i].Text] : []);
                _called.UnionWith(!isAttribute || IsModule(tokens[i - 2]) ? [tokens[i].Text] : []);
            }
        }
    }

    private bool IsModule(Token name) =>
        _code.Modules.Any(module => module.Path.Split('/').Contains(name.Text))
        || _code.Imports.Any(import => import.Bound == name.Text && IsOwn(import));

    private bool IsOwn(PythonImport import) =>
        import.IsRelative || _code.Path.Home.Has(import.TopLevel);
}
