using System.Text;
using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Packaging.Layout;

/// <summary>The top-level modules that a Python or SQL file names.</summary>
/// <param name="Names">
/// From its imports, and from the Python functions that its SQL declares.
/// </param>
/// <param name="LoadsAny">It loads a module by a call, so any may be meant.</param>
internal sealed record ModuleNames(List<string> Names, bool LoadsAny)
{
    /// <summary>The calls that load a module whose name may be computed.</summary>
    public static readonly string[] Loaders = ["import_module", "__import__", "run_module"];

    public bool HasRelativeImport => Names.Exists(name => name.StartsWith('.'));

    public static bool IsSql(PackedFile file) =>
        file.Name.EndsWith(".sql", StringComparison.OrdinalIgnoreCase);

    public static bool IsPython(DiskFile file) =>
        file.Name.EndsWith(".py", StringComparison.OrdinalIgnoreCase);

    public static ModuleNames In(DiskFile file)
    {
        var text = Encoding.UTF8.GetString(file.Read()).TrimStart('\uFEFF');
        if (IsSql(file))
        {
            return new([.. FunctionModules(text)], LoadsAny: false);
        }

        var statements = PythonStatement.Parse(text);
        var tokens = statements.SelectMany(statement => statement.Tokens).ToList();
        var strings = tokens.Where(token => token.Kind == TokenKind.String);
        return new(
            [
                .. statements.SelectMany(ImportedBy),
                .. strings.SelectMany(token => FunctionModules(token.Value)),
            ],
            LoadsAny: tokens.Exists(token => Loaders.Contains(token.Text))
        );
    }

    private static IEnumerable<string> ImportedBy(PythonStatement statement)
    {
        var tokens = statement.Tokens;
        for (var i = 1; i < tokens.Count; i++)
        {
            var isImported =
                statement.Keyword == "import"
                    ? tokens[i - 1].Text is "import" or ","
                    : statement.Keyword == "from" && i == 1;
            if (isImported)
            {
                yield return tokens[i].Text;
            }
        }
    }

    /// <summary>Of <c>AS 'module.function' LANGUAGE PYTHON</c>.</summary>
    private static IEnumerable<string> FunctionModules(string sql) =>
        sql.Contains("PYTHON", StringComparison.OrdinalIgnoreCase)
            ? sql.Split('\'').Where(part => part.Contains('.')).Select(part => part.Split('.')[0])
            : [];
}
