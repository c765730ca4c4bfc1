using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Engines.Flink.Rules.Code;

/// <summary>A statement that may give a name its value.</summary>
/// <param name="Value">Where the value starts among its tokens, for a plain assignment.</param>
internal sealed record Binding(PythonStatement Statement, int? Value, PythonImport? Import);

/// <summary>
/// Where each name of a script gets its value. It errs towards too many places, each of which then
/// makes the value unknown.
/// </summary>
internal sealed class Bindings
{
    private readonly Dictionary<string, List<Binding>> _byName = [];
    private readonly Dictionary<string, List<Binding>> _topLevel = [];
    private readonly Dictionary<PythonStatement, Dictionary<string, List<Binding>>> _byFunction =
    [];

    /// <summary>The names that are declared <c>global</c> or <c>nonlocal</c>.</summary>
    private readonly HashSet<string> _shared = [];

    public Bindings(Script script)
    {
        foreach (var import in script.Imports)
        {
            if (import.Bound is { } name)
            {
                Add(name, new(import.Site.Statement!, null, import));
            }
        }

        script.Statements.FindAll(statement => !statement.IsImport()).ForEach(Read);
    }

    /// <summary>Those that a use of the name in this statement may see.</summary>
    public List<Binding> Of(string name, PythonStatement use)
    {
        if (!_byName.TryGetValue(name, out var all))
        {
            return [];
        }

        if (_shared.Contains(name))
        {
            return all;
        }

        for (
            var scope = use.EnclosingFunction();
            scope is not null;
            scope = scope.EnclosingFunction()
        )
        {
            if (_byFunction.GetValueOrDefault(scope)?.GetValueOrDefault(name) is { } local)
            {
                return local;
            }
        }

        return _topLevel.GetValueOrDefault(name) ?? [];
    }

    private static void Add(Dictionary<string, List<Binding>> scope, string name, Binding binding)
    {
        scope.TryAdd(name, []);
        scope[name].Add(binding);
    }

    private void Add(string name, Binding binding)
    {
        var statement = binding.Statement;
        var isParameter = statement.FunctionName() is { } defined && defined != name;
        var function = isParameter ? statement : statement.EnclosingFunction();
        if (function is not null)
        {
            _byFunction.TryAdd(function, []);
        }

        Add(_byName, name, binding);
        Add(function is null ? _topLevel : _byFunction[function], name, binding);
    }

    private void Read(PythonStatement statement)
    {
        var tokens = statement.Tokens;
        if (statement.Keyword is "global" or "nonlocal")
        {
            _shared.UnionWith(tokens.Select(token => token.Text));
            return;
        }

        var equals = statement.IndexOutsideBrackets(token => token.Is("="));
        var isPlain = !statement.IsHeader && (equals == 1 || (equals > 1 && statement.Has(1, ":")));
        if (isPlain)
        {
            Add(tokens[0].Text, new(statement, equals + 1, null));
        }

        var targets = TargetCount(statement);
        var isOpen = false;
        for (var i = isPlain ? equals : 0; i < tokens.Count; i++)
        {
            // Names are targets from "for" to "in", and parameters from "lambda" to the colon.
            isOpen =
                tokens[i].Text is "for" or "lambda" or "as"
                || (isOpen && tokens[i].Text is not ("in" or ":"));
            var mayBind = isOpen || i < targets || statement.Has(i + 1, ":=");
            if (mayBind && tokens[i].Kind == TokenKind.Name && !IsOnlyRead(statement, i))
            {
                Add(tokens[i].Text, new(statement, null, null));
            }
        }
    }

    /// <summary>As are attributes, what they belong to, annotations and base classes.</summary>
    private static bool IsOnlyRead(PythonStatement statement, int index)
    {
        var isAnnotation =
            statement.TokenAt(index - 1)?.Text is ":" or "->" && statement.Keyword != "case";
        var isBase = statement.Keyword == "class" && index > 1;
        return isAnnotation
            || isBase
            || statement.Has(index - 1, ".")
            || statement.Has(index + 1, ".");
    }

    /// <summary>How many tokens at the statement's start may be names that it binds.</summary>
    private static int TargetCount(PythonStatement statement)
    {
        var tokens = statement.Tokens;
        if (statement.Keyword is "def" or "async" or "class" or "case")
        {
            return tokens.Count;
        }

        var count = 0;
        var depth = 0;
        for (var i = 0; i < tokens.Count; i++)
        {
            depth += tokens[i].BracketChange;
            count = depth == 0 && IsAssignment(tokens[i]) ? i : count;
        }

        return count;
    }

    private static bool IsAssignment(Token token) =>
        token
            is { Kind: TokenKind.Operator, Text: [.., '='] and not ("==" or "!=" or "<=" or ">=") };
}
