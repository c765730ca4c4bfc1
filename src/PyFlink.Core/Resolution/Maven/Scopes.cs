namespace PyFlink.Core.Resolution.Maven;

/// <summary>Maven's scopes. They stay text, because real POMs hold others, which Maven carries along.</summary>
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
    internal static string Derive(string parent, string child) =>
        child is System or Test
            ? child
            : parent switch
            {
                Compile => child,
                Test or Runtime => parent,
                Provided or System => Provided,
                _ => Runtime,
            };

    /// <summary>The scope of an artifact that is reached in several.</summary>
    internal static string Widest(HashSet<string> scopes) =>
        scopes.Count == 1
            ? scopes.First()
            : Array.Find([Compile, Runtime, Provided, Test], scopes.Contains)
                ?? scopes.First(scope => scope != System);
}
