using System.Text;
using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Packaging.Layout;

/// <summary>
/// <c>dep/</c> comes before the standard library, so a copy of a forgotten <c>secrets.py</c> would
/// stop every worker. Such a file is left out when nothing imports it.
/// </summary>
internal static class StrayModules
{
    private const string Folder = ApplicationLayout.DependencyFolder;

    /// <param name="own">The project's files, and their copies for the workers.</param>
    public static DiskFile[] LeaveOut(
        DiskFile[] own,
        DiskFile entry,
        Target target,
        DiagnosticLog log
    )
    {
        var modules = own.Where(ApplicationLayout.IsDependency).ToLookup(TopLevelName);
        if (modules.Count == 0)
        {
            return own;
        }

        HashSet<string>? named = null;
        foreach (var module in LoadedModule.Of(target))
        {
            var files = modules[module.Name].ToList();
            if (Namesake(files, module) is not { } source)
            {
                continue;
            }

            named ??= NamesInUse(own, entry, modules);
            if (named.Contains(module.Name))
            {
                continue;
            }

            // The original would hide the module from the driver.
            var dropsOriginal = module.Loader >= Loader.Driver;
            var paths = files.ConvertAll(file => file.Path);
            var dropped = dropsOriginal ? own.Where(file => paths.Contains(file.Path)) : files;
            own = Array.FindAll(own, file => file == entry || !dropped.Contains(file));

            // The checks speak of a file that is still in the zip, if the job has workers.
            if (!Array.Exists(own, file => file.Path == source.Path))
            {
                log.Report(Explain(source, module, target, "the zip"));
            }
        }

        return own;
    }

    public static Diagnostic Explain(
        PackedFile file,
        LoadedModule module,
        Target target,
        string place
    ) =>
        Problems.StrayModule.At(
            new Location(file.Origin, 1),
            $"{Show(file, module)} would hide {module.Describe(target.Engine)}. "
                + $"Nothing imports it, so it was left out of {place}.",
            "To have it there, rename it. Otherwise remove it from the PythonFile items."
        );

    /// <summary>A module's file, or a package's folder.</summary>
    public static string Show(PackedFile source, LoadedModule module) =>
        Path.GetFileName(source.Name) == "__init__.py" ? $"{module.Name}/" : $"{module.Name}.py";

    private static string TopLevelName(DiskFile file) =>
        file.Name[Folder.Length..].Split('/', '.')[0];

    /// <summary>Neither a folder without <c>__init__.py</c> nor a true copy is one.</summary>
    private static DiskFile? Namesake(List<DiskFile> files, LoadedModule module)
    {
        var isCopy =
            module.Submodule is not null
            && files.Exists(file =>
                file.Name.StartsWith(Folder + module.Submodule, StringComparison.Ordinal)
            );
        var stem = Folder + module.Name;
        files.RemoveAll(file =>
            file.Name != stem + ".py" && !file.Name.StartsWith(stem + "/", StringComparison.Ordinal)
        );
        return isCopy
            ? null
            : files.Find(file => file.Name == stem + ".py" || file.Name == stem + "/__init__.py");
    }

    /// <summary>The top-level modules that the entry script and SQL may lead to.</summary>
    private static HashSet<string> NamesInUse(
        DiskFile[] own,
        DiskFile entry,
        ILookup<string, DiskFile> modules
    )
    {
        var named = new HashSet<string>();
        var pending = new Queue<DiskFile>([
            entry,
            .. own.Where(file => HasExtension(file, ".sql")),
        ]);
        while (pending.TryDequeue(out var file))
        {
            var text = Encoding.UTF8.GetString(file.Read()).TrimStart('\uFEFF');
            var names = HasExtension(file, ".sql")
                ? FunctionModules(text)
                : PythonStatement.Parse(text).SelectMany(statement => NamedBy(statement, modules));
            foreach (var name in names.Where(named.Add))
            {
                foreach (var source in modules[name].Where(each => HasExtension(each, ".py")))
                {
                    pending.Enqueue(source);
                }
            }
        }

        return named;
    }

    /// <summary>The first part of each name that an import statement imports from.</summary>
    public static IEnumerable<string> ImportedBy(PythonStatement statement)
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

    private static IEnumerable<string> NamedBy(
        PythonStatement statement,
        ILookup<string, DiskFile> modules
    )
    {
        var tokens = statement.Tokens;

        // Where a module is loaded by a call, any may be meant.
        var loads = tokens.Any(token =>
            token.Text is "import_module" or "__import__" or "run_module"
        );
        var strings = tokens.Where(token => token.Kind == TokenKind.String);
        var others = loads
            ? modules.Select(module => module.Key)
            : strings.SelectMany(token => FunctionModules(token.Value));
        return ImportedBy(statement).Concat(others);
    }

    /// <summary>Of <c>AS 'module.function' LANGUAGE PYTHON</c>.</summary>
    private static IEnumerable<string> FunctionModules(string sql) =>
        sql.Contains("PYTHON", StringComparison.OrdinalIgnoreCase)
            ? sql.Split('\'').Where(part => part.Contains('.')).Select(part => part.Split('.')[0])
            : [];

    private static bool HasExtension(DiskFile file, string extension) =>
        file.Name.EndsWith(extension, StringComparison.OrdinalIgnoreCase);
}
