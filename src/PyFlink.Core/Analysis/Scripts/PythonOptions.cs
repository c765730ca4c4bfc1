using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Analysis.Scripts;

/// <summary>Finds the options in a Python script: in the SQL that its strings hold, in descriptors, and in calls that configure.</summary>
internal static class PythonOptions
{
    public static List<Option> Read(Script script)
    {
        var replaced = script.Calls("replace").ConvertAll(call => call.Text(0));
        var options = script
            .Statements.FindAll(statement => !IsProse(statement))
            .SelectMany(statement => InSql(script, statement).Concat(InPairs(script, statement)))
            .Where(option => option.Value is null || !replaced.Contains(option.Value))
            .Concat(InDescriptors(script))
            .ToList();
        foreach (
            var call in script.Calls("set", "set_string", "set_integer", "set_boolean", "set_float")
        )
        {
            if (call.IsMethod && call.Text(0, "key") is { } key)
            {
                options.Add(new(OptionKind.Setting, key, call.Text(1, "value"), call.Site));
            }
        }

        options.AddRange(
            script
                .Calls(
                    "create_java_function",
                    "create_java_temporary_function",
                    "create_java_temporary_system_function",
                    "register_java_function"
                )
                .Select(call => new Option(
                    OptionKind.JavaFunction,
                    "function",
                    call.Text(1, "function_class_name"),
                    call.Site
                ))
        );
        return options;
    }

    /// <summary>A docstring, or a message for people.</summary>
    private static bool IsProse(PythonStatement statement) =>
        statement.Tokens.All(token => token.Kind == TokenKind.String)
        || (
            statement.Keyword.TrimStart('_').ToLowerInvariant()
                is "raise"
                    or "assert"
                    or "print"
                    or "log"
                    or "logger"
                    or "logging"
                    or "warnings"
            && !statement.Has(1, "=")
            && !statement.Mentions("execute_sql")
        );

    private static IEnumerable<Option> InSql(Script script, PythonStatement statement) =>
        PythonText
            .ReadAll(statement)
            .SelectMany(text =>
                SqlOptions.Read(text.ToString(), token =>
                    new(script, statement, text.LineAt(token.Offset))
                )
            );

    private static IEnumerable<Option> InPairs(Script script, PythonStatement statement)
    {
        for (var i = 1; i + 3 < statement.Tokens.Count; i++)
        {
            if (
                statement.Tokens[i] is { Kind: TokenKind.String, IsComputed: false } key
                && statement.Tokens[i + 2] is { Kind: TokenKind.String, IsComputed: false } value
                && (
                    statement.Has(i + 1, ":")
                    || (
                        statement.Has(i + 1, ",")
                        && statement.Has(i - 1, "(")
                        && statement.Has(i - 3, ".")
                    )
                )
                && statement.Tokens[i + 3].Text is "," or ")" or "}"
            )
            {
                yield return new(
                    OptionKind.Pair,
                    key.Value,
                    value.Value,
                    script.At(statement, value)
                );
            }
        }
    }

    private static List<Option> InDescriptors(Script script)
    {
        List<Option> options = [],
            siblings = [];
        foreach (var call in script.Calls("for_connector", "for_format", "format", "option"))
        {
            siblings =
                call.Name == "for_connector"
                || siblings is not [var first, ..]
                || first.Site.Statement != call.Statement
                    ? []
                    : siblings;
            var isChained = siblings.Count > 0 && call.Statement.Has(call.Index - 2, ")");
            var key = call.Name switch
            {
                "for_connector" => "connector",
                "for_format" => "format",
                "format" when isChained => "format",
                "option" when isChained => call.Text(0, "key"),
                _ => null,
            };
            if (key is not null)
            {
                siblings.Add(
                    new(
                        OptionKind.Table,
                        key,
                        call.Name == "option" ? call.Text(1, "value") : call.Text(0, key),
                        call.Site
                    )
                    {
                        Siblings = siblings,
                    }
                );
                options.Add(siblings[^1]);
            }
        }

        return options;
    }
}
