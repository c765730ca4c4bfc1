namespace PyFlink.Core.Resolution.Maven;

/// <summary>Maven's scopes. They stay text, because real POMs hold others too.</summary>
internal static class Scopes
{
    public const string Compile = "compile";
    public const string Runtime = "runtime";
    public const string Provided = "provided";
    public const string Test = "test";
    public const string System = "system";
    public const string Import = "import";

    public static bool IsNeededAtRunTime(string scope) => scope is Compile or Runtime;

    /// <summary>The scope of a dependency's dependency.</summary>
    public static string Derive(string parent, string child) =>
        (parent, child) switch
        {
            (_, System or Test) or (Compile, _) => child,
            (Test or Runtime, _) => parent,
            (Provided or System, _) => Provided,
            _ => Runtime,
        };

    /// <summary>The scope of an artifact that is reached in several.</summary>
    public static string Widest(HashSet<string> scopes) =>
        scopes.Count == 1
            ? scopes.First()
            : Array.Find([Compile, Runtime, Provided, Test], scopes.Contains)
                ?? scopes.First(scope => scope != System);
}
