using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Engines.Flink.Applications.Tracing;

/// <summary>Traces the statements of a module, a class or one call of a function.</summary>
internal sealed class BlockTrace(StartTrace trace, Scope scope)
{
    private const int MostRounds = 20;

    private readonly Flow _flow = trace.Flow;
    private readonly Script _script = scope.Module.Script;

    /// <summary>The name of the decorator on the next definition, or empty.</summary>
    private string _decorator = "";

    /// <summary>Whether an <c>else</c> here would belong to an <c>if</c>.</summary>
    private bool _isAfterIf;

    /// <summary>What every <c>return</c> gives.</summary>
    public Value? Returned { get; private set; }

    public void Run(PythonStatement? first)
    {
        for (var next = first; next is not null; next = next.Next)
        {
            var statement = next;
            _flow.Nest(statement.Tokens.Count, () => Step(statement));
            _isAfterIf = statement.Keyword is "if" or "elif";
        }
    }

    public void RunBlock(PythonStatement header, bool isSure) =>
        _flow.Trace(isSure, () => Run(_script.BlockOf(header).FirstOrDefault()));

    private Value Step(PythonStatement statement)
    {
        var expressions = new ExpressionTrace(trace, scope, statement);
        if (statement.IsHeader)
        {
            Enter(statement, expressions);
        }
        else
        {
            Execute(statement, expressions);
        }

        return Value.Unknown;
    }

    private void Execute(PythonStatement statement, ExpressionTrace expressions)
    {
        List<Token> rest = [.. statement.Tokens.Skip(1)];
        switch (statement.Keyword)
        {
            case "import" or "from":
                var imports = _script.Imports.FindAll(each => each.Site.Statement == statement);
                imports.ForEach(import => trace.Import(import, scope));
                break;
            case "@":
                _decorator += string.Concat(rest.Select(token => token.Text));
                break;
            case "global" or "nonlocal":
                scope.Shared.UnionWith(rest.Select(token => token.Text));
                break;
            case "return":
                var value = expressions.Evaluate(rest);
                Returned = Returned is null || Returned == value ? value : Value.Unknown;
                _flow.Leave(Exit.Function);
                break;
            case "break" or "continue":
                _flow.Leave(Exit.Loop);
                break;
            case "del":
                expressions.Assign(rest, Value.Unknown);
                break;
            default:
                expressions.Execute();
                if (statement.Fails())
                {
                    _flow.Fail();
                }
                else if (statement.Exits())
                {
                    _flow.Leave(Exit.Script);
                }

                break;
        }
    }

    private void Enter(PythonStatement header, ExpressionTrace expressions)
    {
        List<Token> inside = [.. header.Tokens.Skip(1).SkipLast(1)];
        switch (header.Keyword)
        {
            case "def" or "class" or "async":
                Define(header, inside, expressions);
                break;
            case "if":
                expressions.Evaluate(inside);
                RunBranch(header);
                break;
            case "elif":
            case "else" when _isAfterIf:
                RunBranch(header);
                break;
            case "for":
                Loop(header, inside, expressions);
                break;
            case "while":
                expressions.Evaluate(inside);
                _flow.Within(Exit.Loop, () => RunBlock(header, isSure: false));
                break;
            case "with":
                RunBlock(header, EnterContexts(header, inside, expressions));
                break;
            case "try":
                RunBlock(header, isSure: !MayRecover(header));
                break;
            default:
                RunBlock(header, isSure: header.Keyword == "finally");
                break;
        }
    }

    private void RunBranch(PythonStatement header)
    {
        var reach = _script.ReachOfBlock(header);
        if (reach != Reach.Never)
        {
            RunBlock(header, reach == Reach.Surely);
        }
    }

    private void Define(PythonStatement header, List<Token> inside, ExpressionTrace expressions)
    {
        var value = Value.Unknown;
        if (header.Keyword == "class")
        {
            var bases = inside.Skip(2).SkipLast(1).SplitAt(",");
            var body = new Scope(scope.Module, scope)
            {
                Base = expressions.Evaluate(bases[0]).Scope,
            };
            new BlockTrace(trace, body).RunBlock(header, isSure: true);
            value = new(ValueKind.Class) { Scope = body };
        }
        else if (header.Keyword == "def" && !_script.IsGenerator(header))
        {
            // A method does not see the names of its class.
            var around = header.Parent?.Keyword == "class" ? scope.Outer : scope;
            value = new(ValueKind.Function, _decorator) { Definition = header, Scope = around };
        }

        _decorator = "";
        scope.Assign(header.FunctionName() ?? header.TokenAt(1)!.Text, value, _flow.IsSure);
    }

    private void Loop(PythonStatement header, List<Token> inside, ExpressionTrace expressions)
    {
        var halves = inside.SplitAt("in");
        var source = expressions.Evaluate(halves[^1]);
        List<Value> items = source.Kind switch
        {
            ValueKind.Sequence => [.. source.Items!.Take(MostRounds)],
            ValueKind.Dictionary => [.. source.Items!.Take(MostRounds).Select(_ => Value.Unknown)],
            _ when halves[^1] is [{ Text: "range" }, _, { Kind: TokenKind.Number } count, _]
                    && count.Text is not ("0" or "1") => [Value.Unknown, Value.Unknown],
            _ => [],
        };

        void Round(Value item)
        {
            expressions.Assign(halves[0], item);
            RunBlock(header, isSure: true);
        }

        _flow.Within(Exit.Loop, () =>
        {
            items.ForEach(Round);
            _flow.Trace(isSure: false, () => Round(Value.Unknown));
        });
    }

    /// <returns>False when one of them may swallow an error.</returns>
    private static bool EnterContexts(
        PythonStatement header,
        List<Token> inside,
        ExpressionTrace expressions
    )
    {
        var isSure = !header.Mentions("suppress", "ExitStack");
        foreach (var halves in inside.SplitAt(",").ConvertAll(item => item.SplitAt("as")))
        {
            var context = expressions.Evaluate(halves[0]);
            isSure &= context.Kind is ValueKind.Foreign or ValueKind.Flink;
            expressions.Assign(halves.ElementAtOrDefault(1) ?? [], context.Derived);
        }

        return isSure;
    }

    /// <summary>Whether a handler may let the script go on, or end it as a success.</summary>
    private bool MayRecover(PythonStatement header)
    {
        var clause = header.Next;
        for (; clause?.Keyword is "except" or "else" or "finally"; clause = clause.Next)
        {
            var block = _script.BlockOf(clause);
            var isInterrupt = clause.Has(1, "KeyboardInterrupt");
            var passesOn = block.Exists(each => each.Parent == clause && each.Fails());
            var leaves = block.Exists(each =>
                each.Keyword is "return" or "continue" or "break" || (each.Exits() && !each.Fails())
            );
            var recovers = clause.Keyword == "except" ? leaves || !passesOn : leaves;
            if (recovers && !isInterrupt && clause.Keyword != "else")
            {
                return true;
            }
        }

        return false;
    }
}
