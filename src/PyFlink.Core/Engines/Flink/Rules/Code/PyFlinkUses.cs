using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Engines.Flink.Rules.Code;

/// <summary>A name that a script takes from a module or class of PyFlink that lacks it.</summary>
/// <param name="IsSure">False when the owner is a guess, or the expression may be skipped.</param>
internal sealed record MissingName(Site Site, string Owner, string Name, bool IsSure);

/// <summary>
/// Follows a script's names from its imports, through assignments and PyFlink's common methods.
/// </summary>
internal sealed class PyFlinkUses(Script script, PyFlinkNames names)
{
    /// <summary>How long a chain of assignments is followed.</summary>
    private const int MaximumDepth = 50;

    private const string Streams = "StreamExecutionEnvironment";

    private readonly Bindings _bindings = new(script);
    private readonly Dictionary<Binding, string?> _owners = [];
    private readonly List<PythonImport> _stars = script.Imports.FindAll(each => each.Member == "*");
    private int _depth;

    /// <summary>Those outside imports.</summary>
    public List<MissingName> FindMissing()
    {
        var missing = new List<MissingName>();
        foreach (var statement in script.Statements.FindAll(each => !each.IsImport()))
        {
            for (var i = 0; i + 1 < statement.Tokens.Count; i++)
            {
                var startsChain =
                    statement.Tokens[i].Kind == TokenKind.Name
                    && statement.Tokens[i + 1].Text is "." or "(";
                if (startsChain && MissingFrom(statement, i) is { } name)
                {
                    missing.Add(name);
                }
            }
        }

        return missing;
    }

    /// <summary>The class of what a method returns, for those that jobs commonly chain.</summary>
    private static string? ResultOf(string owner, string method) =>
        owner switch
        {
            Streams => method switch
            {
                "get_execution_environment" => Streams,
                "get_config" => "ExecutionConfig",
                "get_checkpoint_config" => "CheckpointConfig",
                "from_collection" or "from_source" or "add_source" => "DataStream",
                _ => null,
            },
            "TableEnvironment" or "StreamTableEnvironment" => method switch
            {
                "create" => owner,
                "get_config" => "TableConfig",
                "create_statement_set" => "StatementSet",
                "execute_sql" => "TableResult",
                "to_data_stream" or "to_changelog_stream" => "DataStream",
                _ => null,
            },
            "DataStream" or "KeyedStream" => method switch
            {
                "map" or "flat_map" or "filter" or "process" => "DataStream",
                "key_by" => "KeyedStream",
                _ => null,
            },
            "TableConfig" when method == "get_configuration" => "Configuration",
            _ => null,
        };

    /// <summary>The index after the bracket that closes the one at an index.</summary>
    private static int After(PythonStatement statement, int index)
    {
        var depth = 0;
        do
        {
            depth += statement.Tokens[index++].BracketChange;
        } while (depth > 0 && index < statement.Tokens.Count);

        return index;
    }

    private static bool MayBeSkipped(PythonStatement statement, int index) =>
        statement.FunctionName() is not null
        || statement.Mentions("else")
        || statement.Tokens.Take(index).Any(token => token.Text is "lambda" or "and" or "or");

    private MissingName? MissingFrom(PythonStatement statement, int index)
    {
        var token = statement.Tokens[index];
        var isAttribute = statement.Has(index - 1, ".");
        if (isAttribute || OwnerNamed(token.Text, statement) is not { } owner)
        {
            var missing = GuessMethod(statement, index);
            return missing ?? (isAttribute ? null : MissingFromStars(statement, index));
        }

        var end = Follow(statement, index + 1, owner);
        var name = statement.Has(end.Index, ".") ? statement.TokenAt(end.Index + 1) : null;
        if (name is null || end.Owner is null || !names.Lacks(end.Owner, name.Text))
        {
            return null;
        }

        // An instance may have attributes that its class does not list, but no such methods.
        var isListed =
            end.Owner == token.Text
            || PyFlinkNames.IsModule(end.Owner)
            || statement.Has(end.Index + 2, "(");
        var site = script.At(statement, name);
        return isListed ? new(site, end.Owner, name.Text, !MayBeSkipped(statement, index)) : null;
    }

    /// <summary>A missing method of what only its name shows to be an environment.</summary>
    private MissingName? GuessMethod(PythonStatement statement, int index)
    {
        var isCallOnEnvironment =
            statement.Tokens[index].Text is "env" or [.., '_', 'e', 'n', 'v'] or "tenv" or "senv"
            && statement.Has(index + 1, ".")
            && statement.Has(index + 3, "(");
        if (!isCallOnEnvironment)
        {
            return null;
        }

        var method = statement.Tokens[index + 2];
        string[] owners = [Streams, "StreamTableEnvironment"];
        var owner = Array.Find(owners, each => names.ReleasesOf(each, method.Text) is not null);
        return owner is null || Array.Exists(owners, each => names.Has(each, method.Text))
            ? null
            : new(script.At(statement, method), owner, method.Text, IsSure: false);
    }

    /// <summary>A class that a star import brings in another release, and none does here.</summary>
    private MissingName? MissingFromStars(PythonStatement statement, int index)
    {
        var token = statement.Tokens[index];
        if (!char.IsAsciiLetterUpper(token.Text[0]) || !ComesFromStars(token.Text, statement))
        {
            return null;
        }

        var source = _stars.Find(star => names.ReleasesOf(star.Module, token.Text) is not null);
        return source is null || _stars.Exists(star => names.Has(star.Module, token.Text))
            ? null
            : new(
                script.At(statement, token),
                source.Module,
                token.Text,
                !MayBeSkipped(statement, index)
            );
    }

    private bool ComesFromStars(string name, PythonStatement use) =>
        _stars.Count > 0
        && _bindings.Of(name, use) is []
        && _stars.TrueForAll(star => names.Knows(star.Module));

    /// <summary>Goes along attributes and calls, as far as their values are known.</summary>
    private (int Index, string? Owner) Follow(PythonStatement statement, int index, string owner)
    {
        while (true)
        {
            var name = statement.Has(index, ".") ? statement.TokenAt(index + 1)?.Text : null;
            if (statement.Has(index, "("))
            {
                // A class and its instances have the same members.
                index = After(statement, index);
            }
            else if (name is null || !names.Has(owner, name))
            {
                return (index, owner);
            }
            else if (PyFlinkNames.IsModule(owner) && Inside(owner, name) is { } inner)
            {
                owner = inner;
                index += 2;
            }
            else if (statement.Has(index + 2, "(") && ResultOf(owner, name) is { } result)
            {
                owner = result;
                index = After(statement, index + 2);
            }
            else
            {
                return (index, null);
            }
        }
    }

    /// <summary>The known submodule or class that a module has by this name.</summary>
    private string? Inside(string module, string name) =>
        names.Has(module, name) ? Array.Find([$"{module}.{name}", name], names.Knows) : null;

    private string? OwnerNamed(string name, PythonStatement use)
    {
        if (ComesFromStars(name, use))
        {
            var star = _stars.Find(each => names.Has(each.Module, name));
            return star is not null && names.Knows(name) ? name : null;
        }

        var bindings = _bindings.Of(name, use);
        var owner = bindings is [var first, ..] ? OwnerOf(first) : null;
        return owner is not null && bindings.TrueForAll(each => OwnerOf(each) == owner)
            ? owner
            : null;
    }

    private string? OwnerOf(Binding binding)
    {
        // Unknown while it is worked out, for a value that depends on itself.
        if (_owners.TryAdd(binding, null) && _depth < MaximumDepth)
        {
            _depth++;
            _owners[binding] = binding.Import is { } import ? Imported(import) : Assigned(binding);
            _depth--;
        }

        return _owners[binding];
    }

    private string? Imported(PythonImport import)
    {
        if (import.TopLevel != "pyflink")
        {
            return null;
        }

        var module = import.Bound == "pyflink" ? "pyflink" : import.Module;
        return import.Member is null ? module : Inside(import.Module, import.Member);
    }

    private string? Assigned(Binding binding)
    {
        var statement = binding.Statement;
        if (binding.Value is not { } start || statement.TokenAt(start) is not { } first)
        {
            return null;
        }

        if (OwnerNamed(first.Text, statement) is not { } owner)
        {
            return null;
        }

        var end = Follow(statement, start + 1, owner);
        return end.Index == statement.Tokens.Count ? end.Owner : null;
    }
}
