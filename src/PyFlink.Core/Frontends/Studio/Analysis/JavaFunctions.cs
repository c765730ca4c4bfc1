using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Frontends.Studio.Analysis;

/// <summary>A Scala call that registers a Java class as a SQL function.</summary>
/// <param name="PythonMethod">The method of PyFlink's table environment that does the same.</param>
internal sealed record JavaFunction(
    CodeSection Section,
    Token Name,
    string ClassName,
    string PythonMethod
);

/// <summary>Recognises Scala that only registers Java functions, which Python can do too.</summary>
internal sealed class JavaFunctions
{
    public const string SystemFunction = "create_java_temporary_system_function";

    private readonly Dictionary<string, string> _imported = [];
    private readonly HashSet<string> _wildcards = [];
    private readonly Dictionary<string, string> _instances = [];
    private readonly List<JavaFunction> _found = [];

    /// <returns>The registrations, or null when the code does anything else.</returns>
    public static List<JavaFunction>? Translate(IEnumerable<CodeSection> sections)
    {
        var functions = new JavaFunctions();
        var isAllRead = sections.All(section =>
            section.Statements.All(statement => functions.Read(section, [.. statement.Tokens]))
        );
        return isAllRead ? functions._found : null;
    }

    private static string Join(IEnumerable<Token> tokens) =>
        string.Concat(tokens.Select(token => token.Value));

    private static bool IsPath(Token[] tokens) =>
        tokens.Length % 2 == 1
        && tokens
            .Chunk(2)
            .All(pair => pair[0].Kind == TokenKind.Name && pair is [_] or [_, { Text: "." }]);

    private static string? PythonMethod(string scalaMethod) =>
        scalaMethod switch
        {
            "registerFunction" or "createTemporarySystemFunction" => SystemFunction,
            "createTemporaryFunction" => "create_java_temporary_function",
            "createFunction" => "create_java_function",
            _ => null,
        };

    private bool Read(CodeSection section, Token[] tokens)
    {
        switch (tokens)
        {
            case [{ Text: "import" }, .. var path]:
                return Import(path);
            case [{ Text: "val" or "var" }, var variable, { Text: "=" }, .. var value]
                when ClassOf(value) is { } type:
                _instances[variable.Text] = type;
                return true;
            case [
                { Text: "stenv" },
                { Text: "." },
                var method,
                { Text: "(" },
                { Text: ['"', ..] } name,
                { Text: "," },
                .. var function,
                { Text: ")" },
            ] when PythonMethod(method.Text) is { } translated && ClassOf(function) is { } type:
                _found.Add(new(section, name, type, translated));
                return true;
            default:
                return false;
        }
    }

    private bool Import(Token[] tokens)
    {
        var brace = Array.FindIndex(tokens, token => token.Is("{"));
        var start = brace < 0 ? tokens.Length - 1 : brace;
        if (start < 2 || !IsPath(tokens[..(start - 1)]))
        {
            return false;
        }

        var prefix = Join(tokens[..start]);
        foreach (var selector in Join(tokens[start..]).Trim('{', '}').Split(','))
        {
            var names = selector.Split("=>");
            if (names is ["_"])
            {
                _wildcards.Add(prefix);
            }
            else
            {
                _imported[names[^1]] = prefix + names[0];
            }
        }

        return true;
    }

    /// <summary>The class of <c>new C()</c>, <c>classOf[C]</c> or a variable with one.</summary>
    private string? ClassOf(Token[] expression) =>
        expression switch
        {
            [var variable] => _instances.GetValueOrDefault(variable.Text),
            [{ Text: "new" }, .. var path, { Text: "(" }, { Text: ")" }] => Resolve(path),
            [{ Text: "new" }, .. var path] => Resolve(path),
            [{ Text: "classOf" }, { Text: "[" }, .. var path, { Text: "]" }] => Resolve(path),
            _ => null,
        };

    /// <summary>The class loader's name, in which a nested class follows a <c>$</c>.</summary>
    private string? Resolve(Token[] path)
    {
        static bool IsClass(string name) => char.IsUpper(name.Split('.')[^1].FirstOrDefault());

        var parts = IsPath(path) ? Qualify(path)?.Split('.') : null;
        return parts?.Aggregate((outer, part) => outer + (IsClass(outer) ? '$' : '.') + part);
    }

    /// <returns>Null when several wildcard imports could supply it.</returns>
    private string? Qualify(Token[] path)
    {
        if (_imported.TryGetValue(path[0].Text, out var imported))
        {
            return imported + Join(path[1..]);
        }

        var packages = char.IsUpper(path[0].Text[0]) ? _wildcards.Where(IsUsers).ToList() : [];
        return packages.Count > 1 ? null : packages.FirstOrDefault() + Join(path);

        static bool IsUsers(string package) =>
            package.Split('.') is not (["java" or "scala", ..] or ["org", "apache", "flink", ..]);
    }
}
