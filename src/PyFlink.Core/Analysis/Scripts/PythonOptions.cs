using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Analysis.Scripts;

/// <summary>
/// Finds the options in a Python script: in the SQL that its strings hold, in descriptors, and in
/// calls that configure.
/// </summary>
internal static class PythonOptions
{
    /// <summary>How the statements start whose strings are for people.</summary>
    private static readonly string[] Speakers =
    [
        "raise",
        "assert",
        "print",
        "log",
        "logger",
        "logging",
        "warnings",
    ];

    public static List<Option> Read(Script script)
    {
        // A value that the script replaces is a placeholder.
        var replaced = script.Calls("replace").ConvertAll(call => call.Text(0));
        var inStrings = script
            .Statements.FindAll(statement => !IsProse(statement))
            .SelectMany(statement => InSql(script, statement).Concat(InPairs(script, statement)))
            .Where(option => option.Value is null || !replaced.Contains(option.Value));
        return [.. inStrings, .. InDescriptors(script), .. InSetters(script), .. Functions(script)];
    }

    /// <summary>A docstring, or a message for people.</summary>
    private static bool IsProse(PythonStatement statement)
    {
        var isDocstring = statement.Tokens.All(token => token.Kind == TokenKind.String);
        var speaks = Speakers.Contains(statement.Keyword.TrimStart('_').ToLowerInvariant());
        var isMessage = speaks && !statement.Has(1, "=") && !statement.Mentions("execute_sql");
        return isDocstring || isMessage;
    }

    private static IEnumerable<Option> InSql(Script script, PythonStatement statement)
    {
        List<Option> Read(PythonText text) =>
            SqlOptions.Read(text.ToString(), token =>
                new(script, statement, text.LineAt(token.Offset))
            );

        return PythonText.ReadAll(statement).SelectMany(Read);
    }

    /// <summary>
    /// <c>"key": "value"</c> in a dictionary, and <c>.method("key", "value")</c>.
    /// </summary>
    private static IEnumerable<Option> InPairs(Script script, PythonStatement statement)
    {
        for (var i = 1; i + 3 < statement.Tokens.Count; i++)
        {
            var key = statement.Tokens[i];
            var value = statement.Tokens[i + 2];
            if (!key.IsPlainString() || !value.IsPlainString())
            {
                continue;
            }

            var opensMethod = statement.Has(i - 1, "(") && statement.Has(i - 3, ".");
            var isPair = statement.Has(i + 1, ":") || (opensMethod && statement.Has(i + 1, ","));
            if (isPair && statement.Tokens[i + 3].Text is "," or ")" or "}")
            {
                var site = script.At(statement, value);
                yield return new(OptionKind.Pair, key.Value, value.Value, site);
            }
        }
    }

    private static IEnumerable<Option> InDescriptors(Script script)
    {
        var siblings = new List<Option>();
        foreach (var call in script.Calls("for_connector", "for_format", "format", "option"))
        {
            var isSameStatement = siblings.FirstOrDefault()?.Site.Statement == call.Statement;
            if (call.Name == "for_connector" || !isSameStatement)
            {
                siblings = [];
            }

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
                var value = call.Name == "option" ? call.Text(1, "value") : call.Text(0, key);
                siblings.Add(new(OptionKind.Table, key, value, call.Site) { Siblings = siblings });
                yield return siblings[^1];
            }
        }
    }

    private static IEnumerable<Option> InSetters(Script script)
    {
        var calls = script.Calls("set", "set_string", "set_integer", "set_boolean", "set_float");
        foreach (var call in calls)
        {
            if (call.IsMethod && call.Text(0, "key") is { } key)
            {
                yield return new(OptionKind.Setting, key, call.Text(1, "value"), call.Site);
            }
        }
    }

    private static IEnumerable<Option> Functions(Script script)
    {
        var calls = script.Calls(
            "create_java_function",
            "create_java_temporary_function",
            "create_java_temporary_system_function",
            "register_java_function"
        );
        foreach (var call in calls)
        {
            var name = call.Text(1, "function_class_name");
            yield return new(OptionKind.JavaFunction, "function", name, call.Site);
        }
    }
}
