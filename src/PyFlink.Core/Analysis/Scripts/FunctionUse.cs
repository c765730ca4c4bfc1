using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Analysis.Scripts;

/// <summary>
/// A top-level function runs no more surely than the code that uses it: one that only a local run
/// calls never runs when deployed.
/// </summary>
internal sealed class FunctionUse
{
    /// <summary>How long a chain of calls is followed.</summary>
    private const int Rounds = 8;

    private readonly Dictionary<string, List<Site>> _uses = [];
    private readonly List<Site> _functions = [];

    public FunctionUse(List<Script> scripts)
    {
        foreach (var script in scripts)
        {
            // A decorator may register a function, so that it runs without ever being named.
            var decorated = script.Statements.Decorated(_ => true);
            foreach (var header in script.Statements.Where(each => each.Parent is null))
            {
                if (header.FunctionName() is { } name && !decorated.Contains(header))
                {
                    _functions.Add(script.At(header, header.Tokens[0]));
                    _uses[name] = [];
                }
            }
        }

        scripts.ForEach(Collect);
    }

    public bool IsNeverUsed(PythonStatement function) =>
        _uses.GetValueOrDefault(function.FunctionName()!) is [];

    /// <summary>
    /// Whether the function is called as its script is loaded, and so by the driver.
    /// </summary>
    public bool IsCalledAtStart(PythonStatement function)
    {
        var name = function.FunctionName()!;
        bool IsTopLevelCall(PythonStatement use) =>
            use.Keyword == name && use.Has(1, "(") && use.EnclosingFunction() is null;

        return _uses.TryGetValue(name, out var uses)
            && uses.Exists(use => IsTopLevelCall(use.Statement!));
    }

    public void LowerReaches()
    {
        var isChanged = true;
        for (var round = 0; round < Rounds && isChanged; round++)
        {
            isChanged = false;
            foreach (var (script, header, _, _) in _functions)
            {
                var reach = SurestOf(_uses[header!.FunctionName()!]);
                isChanged |= reach != script.Functions.GetValueOrDefault(header!, Reach.Surely);
                script.Functions[header!] = reach;
            }
        }
    }

    /// <summary>A function that nothing names may still be called, by Flink for one.</summary>
    private static Reach SurestOf(List<Site> uses)
    {
        if (uses is [] || uses.Exists(use => use.Reach == Reach.Surely))
        {
            return Reach.Surely;
        }

        return uses.Exists(use => use.MayRun) ? Reach.Maybe : Reach.Never;
    }

    private void Collect(Script script)
    {
        foreach (var statement in script.Statements.FindAll(statement => !statement.IsImport()))
        {
            foreach (var token in statement.Tokens.Skip(statement.FunctionName() is null ? 0 : 2))
            {
                foreach (var name in token.IsComputed ? token.Embedded : [token])
                {
                    _uses.GetValueOrDefault(name.Text)?.Add(script.At(statement, name));
                }
            }
        }
    }
}
