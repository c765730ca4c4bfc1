using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Engines.Flink.Applications.Tracing;

/// <summary>
/// Follows the entry script as the driver would run it, through the user's modules, functions and
/// classes, to find the calls of PyFlink that a deployment is sure to make. Whatever it cannot
/// follow is unknown, and nothing is concluded from that.
/// </summary>
internal sealed class StartTrace
{
    private readonly ApplicationCode _code;
    private readonly Dictionary<Script, Scope> _loaded = [];
    private readonly HashSet<PythonStatement> _running = [];
    private readonly List<Site> _callers = [];

    public StartTrace(ApplicationCode code, Module? entry)
    {
        _code = code;
        if (entry is not null)
        {
            Load(entry);
        }
    }

    /// <summary>In order. None is in a <c>try</c> that would get over its failure.</summary>
    public List<TracedCall> SureCalls { get; } = [];

    public Flow Flow { get; } = new();

    public void Import(PythonImport import, Scope scope)
    {
        var path = scope.Module.Resolve(import.Module) ?? "";
        var module = Import(path);
        if (import.Member == "*")
        {
            foreach (var (name, value) in module.Scope?.Names.ToList() ?? [])
            {
                scope.Assign(name, value, Flow.IsSure);
            }
        }
        else if (import.Bound is { } bound)
        {
            var whole = bound == import.TopLevel ? Import(import.TopLevel) : module;
            var value = import.Member is null ? whole : Attribute(module, import.Member);
            scope.Assign(bound, value, Flow.IsSure);
        }
    }

    public Value Attribute(Value owner, string name)
    {
        var found = owner.Kind == ValueKind.Function ? null : owner.Scope?.Attribute(name);
        if (found is null)
        {
            var path = $"{owner.Text}/{name}";
            return owner.Kind == ValueKind.Module && IsOwn(path)
                ? Import(path)
                : owner.Member(name);
        }

        if (found is not { Kind: ValueKind.Function, Owner: null } || !IsInClass(found))
        {
            return found;
        }

        return found.Text switch
        {
            "property" or "cached_property" or "functools.cached_property" => Value.Unknown,
            "staticmethod" => found,
            not "classmethod" when owner.Kind != ValueKind.Instance => found,
            _ => found with { Owner = owner },
        };
    }

    public Value Call(Value callee, List<Argument> arguments, Site site)
    {
        switch (callee.Kind)
        {
            case ValueKind.Function:
                return CallFunction(callee, arguments, site);
            case ValueKind.Class:
                var attributes = new Scope(callee.Scope!.Module) { Base = callee.Scope };
                var instance = new Value(ValueKind.Instance) { Scope = attributes };
                Call(Attribute(instance, "__init__"), arguments, site);
                return instance;
            case ValueKind.Member:
                return CallMember(callee.Owner!, callee.Text, arguments, site);
            default:
                return callee.Derived;
        }
    }

    private static bool IsInClass(Value function) =>
        function.Definition!.Parent?.Keyword == "class";

    private bool IsOwn(string path) =>
        _code.Modules.Any(module =>
            module.Path == path || module.Path.StartsWith(path + "/", StringComparison.Ordinal)
        );

    private Value Import(string path)
    {
        if (!IsOwn(path))
        {
            return path.Split('/')[0] == "pyflink" ? Value.Flink : Value.Foreign;
        }

        if (path.LastIndexOf('/') is > 0 and var slash)
        {
            Import(path[..slash]);
        }

        var scope = _code.Find(path) is { } module ? Load(module) : null;
        return new(ValueKind.Module, path) { Scope = scope };
    }

    private Scope Load(Module module)
    {
        if (!_loaded.TryGetValue(module.Script, out var scope))
        {
            scope = new(module);
            _loaded.Add(module.Script, scope);
            new BlockTrace(this, scope).Run(module.Script.Statements.FirstOrDefault());
        }

        return scope;
    }

    private Value CallFunction(Value function, List<Argument> arguments, Site site)
    {
        var header = function.Definition!;
        if (!_running.Add(header))
        {
            return Value.Unknown;
        }

        var scope = new Scope(function.Scope!.Module, function.Scope);
        var byPosition = arguments.FindAll(each => each.Keyword is null);
        if (function.Owner is { } owner)
        {
            byPosition.Insert(0, new(null, owner));
        }

        var parameters = header.Parameters();
        for (var i = 0; i < parameters.Count; i++)
        {
            var name = parameters[i];
            var given = arguments.Find(each => each.Keyword == name);
            given ??= byPosition.ElementAtOrDefault(i);
            scope.Names[name] = given?.Value ?? Value.Unknown;
        }

        // A decorator may skip the function, or catch what it raises.
        var isPlain = function.Text is "" or "staticmethod" or "classmethod";
        var body = new BlockTrace(this, scope);
        _callers.Add(site);
        Flow.Within(Exit.Function, () => body.RunBlock(header, isPlain));
        _callers.RemoveAt(_callers.Count - 1);
        _running.Remove(header);
        return body.Returned ?? Value.Unknown;
    }

    private Value CallMember(Value owner, string name, List<Argument> arguments, Site site)
    {
        if (owner.Kind == ValueKind.Unknown && TracedCall.IsFlinksOwn(name) && !IsDefined(name))
        {
            owner = Value.Flink;
        }

        if (owner.Kind is not (ValueKind.Flink or ValueKind.Job))
        {
            var values = arguments.ConvertAll(argument => argument.Value);
            return Builtins.Call(owner, name, values, Flow.IsSure);
        }

        var call = new TracedCall(site, owner, name, arguments, [.. _callers]);
        if (Flow.IsSure)
        {
            SureCalls.Add(call);
        }

        return call.Result;
    }

    private bool IsDefined(string name) =>
        _code.Modules.Any(module =>
            module.Script.Statements.Exists(statement => statement.FunctionName() == name)
        );
}
