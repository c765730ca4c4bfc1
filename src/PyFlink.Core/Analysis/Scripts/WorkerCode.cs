using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Analysis.Scripts;

/// <summary>
/// Finds the code of a script that Flink ships to its Python workers: UDFs, and the functions of a
/// data stream.
/// </summary>
internal sealed class WorkerCode
{
    public static readonly string[] Wrappers = ["udf", "udtf", "udaf", "udtaf"];
    private static readonly string[] Operators =
    [
        "map",
        "flat_map",
        "filter",
        "key_by",
        "process",
        "reduce",
        "aggregate",
        "with_timestamp_assigner",
    ];

    private readonly Script _script;
    private readonly HashSet<PythonStatement> _definitions;

    /// <summary>What is handed to Flink to run.</summary>
    private readonly List<List<Token>> _shipped;

    public WorkerCode(Script script)
    {
        _script = script;
        var usesStreams = script.Imports.Exists(import =>
            import.Module.StartsWith("pyflink.datastream", StringComparison.Ordinal)
        );
        _shipped = script
            .Calls(usesStreams ? [.. Wrappers, .. Operators] : Wrappers)
            .FindAll(call => call.Statement.Keyword != "@")
            .FindAll(call => call.IsMethod || Wrappers.Contains(call.Name))
            .ConvertAll(call => call.Argument(0, "f") ?? []);
        var handedOver = _shipped
            .FindAll(argument => argument.Count > 0)
            .ConvertAll(argument => argument[0].Text)
            .ToHashSet();
        _definitions = script.Statements.Decorated(MakesUdf);
        _definitions.UnionWith(
            script.Statements.Where(each =>
                each.FunctionName() is { } name && handedOver.Contains(name)
            )
        );
        if (script.Imports.Exists(import => import.TopLevel == "pyflink"))
        {
            _definitions.UnionWith(script.Statements.Where(IsFunctionClass));
        }
    }

    public bool IsEmpty => _definitions.Count == 0;

    /// <summary>Whether it hands Flink any function, its own or another module's.</summary>
    public bool ShipsFunctions => !IsEmpty || _shipped.Count > 0;

    public static bool MakesUdf(PythonStatement statement) => statement.Mentions(Wrappers);

    /// <summary>Whether the functions that a statement names may be for Flink to call.</summary>
    public static bool HandsOver(PythonStatement statement) =>
        MakesUdf(statement) || statement.Mentions(Operators);

    public bool Contains(PythonStatement? statement) =>
        statement?.Ancestors().Any(_definitions.Contains) == true;

    /// <summary>
    /// Whether a worker has to import the module of this name. A plain value travels without its
    /// module.
    /// </summary>
    public bool Needs(string name, bool isModule)
    {
        bool Uses(IReadOnlyList<Token> tokens)
        {
            for (var i = 0; i + 1 < tokens.Count; i++)
            {
                var isMember = i > 0 && tokens[i - 1].Is(".");
                if (!isMember && tokens[i].Is(name) && tokens[i + 1].Is(isModule ? "." : "("))
                {
                    return true;
                }
            }

            return false;
        }

        return _shipped.Exists(argument => argument is [var only] ? only.Is(name) : Uses(argument))
            || _script.Statements.Exists(statement =>
                Contains(statement) && Uses(statement.Tokens)
            );
    }

    public static bool IsFunctionClass(PythonStatement statement) =>
        statement.Keyword == "class" && statement.Tokens.Skip(2).Any(IsFunctionBase);

    private static bool IsFunctionBase(Token token) =>
        token.Kind == TokenKind.Name && token.Text.EndsWith("Function", StringComparison.Ordinal);
}
