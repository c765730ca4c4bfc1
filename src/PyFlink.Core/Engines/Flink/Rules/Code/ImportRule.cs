using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Engines.Flink.Rules.Code;

/// <summary>
/// Each import is in the standard library, the runtime or the zip, or may fail without harm.
/// </summary>
internal sealed class ImportRule : IRule<Application>
{
    /// <summary>
    /// Beam imports <c>pkg_resources</c> without saying so, and so every runtime has setuptools.
    /// </summary>
    private static readonly string[] AlwaysThere = ["__main__", "pkg_resources", "setuptools"];

    /// <summary>
    /// Top-level names that many packages share, and how many parts of a name it takes to tell one.
    /// </summary>
    private static readonly Dictionary<string, int> Namespaces = new()
    {
        ["google.cloud"] = 3,
        ["google"] = 2,
        ["azure"] = 2,
    };

    private HashSet<string>? _provided;

    public void Check(Application application)
    {
        foreach (var module in application.Code.Modules.Where(module => !module.Script.IsOptional))
        {
            // A package that is missing is one fault, however often a script imports from it.
            var reported = new HashSet<string>();
            var needed = module.Script.Imports.Where(each => each.Site.MayRun && !each.IsGuarded);
            var absent = needed.Where(each => MissingPart(application, module, each) is not null);
            foreach (
                var import in absent.OrderByDescending(each => IsUsed(application, each) ? 1 : 0)
            )
            {
                var missing = MissingPart(application, module, import)!;
                if (IsIdleFallback(application, module, import))
                {
                    continue;
                }

                if (IsVouchedFor(application, missing) || reported.Contains(missing))
                {
                    continue;
                }

                if (!IsSupplied(application.Code, import, missing))
                {
                    reported.Add(missing);
                    Report(application, import, missing);
                }
                else if (PathChangeTo(application.Code, missing) is { } root)
                {
                    reported.Add(missing);
                    ReportUnnamedRoot(application, import, missing, root);
                }
            }
        }
    }

    /// <summary>The top-level modules that need no package.</summary>
    public static HashSet<string> ModulesOf(Target target) =>
        [
            .. target.StandardLibrary,
            .. AlwaysThere,
            .. target.Engine.PythonPackages.SelectMany(package => package.Imports),
            "google",
        ];

    /// <summary>The package that has a module, by the table of those whose names differ.</summary>
    public static string PackageOf(string module) =>
        DataTable.Read("python-import-names.tsv").Find(row => row["module"] == module)?["package"]
        ?? module.Replace('_', '-').Replace('.', '-');

    /// <summary>
    /// The dotted name of the first module on the way that is not there, or null.
    /// </summary>
    private string? MissingPart(Application application, Module module, PythonImport import)
    {
        if (module.Resolve(import.Module) is not { } path)
        {
            return import.Module;
        }

        _provided ??= ModulesOf(application.Target);
        var folders = application.Code.Path.Driver;
        var parts = path.Split('/');
        string[] whole = import.Member is null or "*" ? parts : [.. parts, import.Member];
        var package = string.Join('/', whole.Take(import.IsRelative ? 1 : PackageLength(parts)));
        if (folders.Find(folder => folder.Has(package)) is not { } home)
        {
            var dotted = package.Replace('/', '.');
            return _provided.Contains(dotted) ? null : dotted;
        }

        // Only the user's own packages are followed further: others may make up submodules as they
        // load.
        var source = home.SourcePathOf(package)
            ?? home.Sources.FirstOrDefault(each =>
                each.StartsWith(package + "/", StringComparison.Ordinal)
            );
        var isOwn =
            source is not null && source != package && application.IsOwn(home.Source(source));
        var isThere = _provided.Contains(parts[0]) || folders.Exists(folder => folder.Has(path));
        return isOwn && !isThere ? path.Replace('/', '.') : null;
    }

    private static bool IsUsed(Application application, PythonImport import) =>
        application.Code.Used.Contains(import.Site);

    /// <summary>How many parts of a module's name it takes to tell its package.</summary>
    private static int PackageLength(string[] parts)
    {
        var byFirst = Namespaces.GetValueOrDefault(parts[0], 1);
        return Namespaces.GetValueOrDefault(string.Join('.', parts.Take(2)), byFirst);
    }

    /// <summary>Whether it stands in for imports that all succeed.</summary>
    private bool IsIdleFallback(Application application, Module module, PythonImport import) =>
        import.FallbackFor is { } block
        && module
            .Script.Imports.Where(first => first.Site.Statement!.Parent == block)
            .All(first => MissingPart(application, module, first) is null);

    /// <summary>Whether the project says that the runtime has it.</summary>
    private static bool IsVouchedFor(Application application, string missing)
    {
        var package = PackageName.Normalize(PackageOf(missing));
        var items = application.Project?.Items(ItemKinds.PythonPackage) ?? [];
        return items.Exists(item =>
            !item["Bundle"].Flag(byDefault: true) && PackageName.Normalize(item.Include) == package
        );
    }

    /// <summary>Whether the code may put the module on the path itself.</summary>
    private static bool IsSupplied(ApplicationCode code, PythonImport import, string missing)
    {
        var isOnWorkers = !RunsOnDriver(code, import);
        if (isOnWorkers && InstallsOnWorkers(code))
        {
            return true;
        }

        var addsFiles = isOnWorkers && code.Calls("add_python_file").Count > 0;
        var changesPath = code.Modules.Any(module => module.Script.Statements.Exists(ChangesPath));
        return (addsFiles || changesPath) && code.Path.FoldersHolding(missing).Count > 0;
    }

    /// <summary>
    /// The project's folder that only a change of <c>sys.path</c> finds a module in.
    /// </summary>
    private static string? PathChangeTo(ApplicationCode code, string missing) =>
        code.Calls("add_python_file").Count > 0 || InstallsOnWorkers(code)
            ? null
            : code.Path.RootFor(missing);

    private static void ReportUnnamedRoot(
        Application application,
        PythonImport import,
        string missing,
        string root
    )
    {
        // A job with no Python function has no workers, and is only told.
        var code = application.Code;
        var hasWorkers =
            code.Modules.Any(module => new WorkerCode(module.Script).ShipsFunctions)
            || code.Options.Exists(option => option.Kind == OptionKind.PythonFunction);
        application.Report(
            Problems.ModuleNotOnWorkers with
            {
                Severity = hasWorkers ? Severity.Warning : Severity.Message,
            },
            import.Site,
            $"The module '{missing}' is found only by a change to sys.path, which no worker makes.",
            ImportRemedy.NameAsRoot(root)
        );
    }

    private static bool ChangesPath(PythonStatement statement)
    {
        var namesPath = statement.Mentions("sys") && statement.Mentions("path");
        return statement.Mentions("addsitedir")
            || (namesPath && statement.Mentions("insert", "append", "extend"));
    }

    private static bool InstallsOnWorkers(ApplicationCode code) =>
        code.Calls("set_python_requirements").Count > 0;

    private static bool RunsOnDriver(ApplicationCode code, PythonImport import) =>
        import.Site.Statement!.EnclosingFunction() is not { } function
        || (function.Parent is null && code.Functions.IsCalledAtStart(function));

    private static void Report(Application application, PythonImport import, string missing)
    {
        var python = application.Target.PythonVersion.ToString(2);
        var cause = missing.StartsWith('.')
            ? $"The relative import of '{missing}' is in a module that is in no package."
            : $"The module '{missing}' is not in Python {python}, "
                + $"{application.Engine.Name} or the application's own path.";
        if (InstallsOnWorkers(application.Code))
        {
            cause +=
                " set_python_requirements installs packages for the workers only, "
                + "and this import runs on the driver.";
        }

        var isUsed = IsUsed(application, import);
        if (!isUsed && import.Site.Reach == Reach.Surely)
        {
            cause += " That is harmless if the job never runs this code.";
        }

        var top = missing.Split('.')[0];
        var isOwn = import.IsRelative || (top != missing && !Namespaces.ContainsKey(top));
        application.Report(
            Problems.MissingModule,
            import.Site,
            cause,
            ImportRemedy.For(application, missing, isOwn),
            isCertain: isUsed && import.FallbackFor is null
        );
    }
}
