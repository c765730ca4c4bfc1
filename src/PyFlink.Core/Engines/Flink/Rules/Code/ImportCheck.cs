using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Engines.Flink.Rules.Code;

/// <summary>Each import is in the standard library, the runtime or the zip, or may fail without harm.</summary>
internal sealed class ImportCheck(Application application)
{
    /// <summary>Beam imports <c>pkg_resources</c> without saying so, and so every runtime has setuptools.</summary>
    private static readonly string[] AlwaysThere = ["__main__", "pkg_resources", "setuptools"];

    /// <summary>Top-level names that many packages share, and how many parts of a name it takes to tell one.</summary>
    private static readonly Dictionary<string, int> Namespaces = new()
    {
        ["google.cloud"] = 3,
        ["google"] = 2,
        ["azure"] = 2,
    };

    private readonly ApplicationCode _code = application.Code;

    private HashSet<string> Provided => field ??= ModulesOf(application.Target);

    private bool ChangesPath =>
        _code.Modules.Any(module =>
            module.Script.Statements.Exists(statement =>
                (
                    statement.Mentions("sys")
                    && statement.Mentions("path")
                    && statement.Mentions("insert", "append", "extend")
                ) || statement.Mentions("addsitedir")
            )
        );

    public static void Run(Application application)
    {
        var check = new ImportCheck(application);
        foreach (var module in application.Code.Modules.Where(module => !module.Script.IsOptional))
        {
            // A package that is missing is one fault, however often a script imports from it.
            var reported = new HashSet<string>();
            foreach (
                var import in module
                    .Script.Imports.Where(import => import.Site.MayRun && !import.IsGuarded)
                    .OrderByDescending(import => (int)import.Site.Reach)
            )
            {
                if (
                    check.MissingPart(module, import) is { } missing
                    && check.Matters(module, import, missing)
                    && reported.Add(missing)
                )
                {
                    check.Report(import, missing);
                }
            }
        }
    }

    /// <summary>The top-level modules that need no package.</summary>
    internal static HashSet<string> ModulesOf(Target target) =>
        [
            .. target.StandardLibrary,
            .. AlwaysThere,
            .. target.Engine.PythonPackages.SelectMany(package => package.Imports),
            "google",
        ];

    /// <summary>The package that has a module, by the table of those whose names differ.</summary>
    internal static string PackageOf(string module) =>
        DataTable.Read("python-import-names.tsv").Find(row => row["module"] == module)?["package"]
        ?? module.Replace('_', '-').Replace('.', '-');

    /// <summary>The dotted name of the first module on the way that is not there, or null.</summary>
    private string? MissingPart(Module module, PythonImport import)
    {
        if (module.Resolve(import.Module) is not { } path)
        {
            return import.Module;
        }

        var parts = path.Split('/');
        var shared = import.IsRelative
            ? 1
            : Namespaces.GetValueOrDefault(
                string.Join('.', parts.Take(2)),
                Namespaces.GetValueOrDefault(parts[0], 1)
            );
        string[] whole = import.Member is null or "*" ? parts : [.. parts, import.Member];
        var package = string.Join('/', whole.Take(shared));
        if (_code.Path.Driver.Find(folder => folder.Has(package)) is not { } home)
        {
            return Provided.Contains(package.Replace('/', '.')) ? null : package.Replace('/', '.');
        }

        // Only the user's own packages are followed further: others may make up submodules as they load.
        var source = home.SourcePathOf(package)
            ?? home.Sources.FirstOrDefault(each =>
                each.StartsWith(package + "/", StringComparison.Ordinal)
            );
        var isOwn =
            source is not null && source != package && application.IsOwn(home.Source(source));
        return
            isOwn
            && !Provided.Contains(parts[0])
            && !_code.Path.Driver.Exists(folder => folder.Has(path))
            ? path.Replace('/', '.')
            : null;
    }

    private bool Matters(Module module, PythonImport import, string missing)
    {
        if (
            import.FallbackFor is { } attempt
            && !module.Script.Imports.Exists(first =>
                first.Site.Statement!.Parent == attempt && MissingPart(module, first) is not null
            )
        )
        {
            return false;
        }

        var isVouchedFor =
            application
                .Project?.Items(ItemKinds.PythonPackage)
                .Exists(item =>
                    !item["Bundle"].Flag(byDefault: true)
                    && PackageName.Normalize(item.Include)
                        == PackageName.Normalize(PackageOf(missing))
                ) == true;
        var isElsewhere =
            (ChangesPath || (_code.Calls("add_python_file").Count > 0 && !RunsOnDriver(import)))
            && _code.Path.FoldersHolding(missing).Count > 0;
        return !isVouchedFor && !isElsewhere && !(InstallsOnWorkers() && !RunsOnDriver(import));
    }

    private bool InstallsOnWorkers() => _code.Calls("set_python_requirements").Count > 0;

    private bool RunsOnDriver(PythonImport import) =>
        import
            .Site.Statement!.Ancestors()
            .FirstOrDefault(header => header.FunctionName() is not null)
            is not { } function
        || (function.Parent is null && _code.Functions.IsCalledAtStart(function));

    private void Report(PythonImport import, string missing)
    {
        var python = application.Target.PythonVersion.ToString(2);
        var cause = missing.StartsWith('.')
            ? $"The relative import of '{missing}' is in a module that is in no package."
            : $"The module '{missing}' is not in Python {python}, {application.Engine.Name} or the application's own path.";
        var note = InstallsOnWorkers()
            ? " set_python_requirements installs packages for the workers only, and this import runs on the driver."
            : "";
        application.Report(
            Problems.MissingModule,
            import.Site,
            cause + note,
            Remedy(import, missing),
            isCertain: import.FallbackFor is null
        );
    }

    private string Remedy(PythonImport import, string missing)
    {
        var advice = application.Advice;
        var top = missing.Split('.')[0];
        if (top.Length == 0)
        {
            return "Import it by its full name.";
        }

        if (
            _code.Path.FoldersHolding(missing).Find(each => each.Count('/') <= 1) is { } folder
            && PackageOf(missing) == missing.Replace('_', '-')
        )
        {
            return advice.Either(
                $"The zip has it in '{folder}': import it by its path from the entry script's folder, or move it there.",
                $"The zip has it in '{folder}': move it beside the entry script, or name that folder in the run option pyFiles."
            );
        }

        bool IsStandardIn(int minor) =>
            (application.Target with { PythonVersion = new(3, minor, 0) }).StandardLibrary.Contains(
                missing
            );
        if (IsStandardIn(8) || IsStandardIn(12))
        {
            return "It is in the standard library of other versions of Python: use what this one has, or a package that stands in for it.";
        }

        var own = _code.Path.Home.Sources.Select(source =>
            source.Replace("/__init__", "").Replace('/', '.')
        );
        if (
            own.FirstOrDefault(name => name.Equals(missing, StringComparison.OrdinalIgnoreCase)) is
            { } differing
        )
        {
            return $"Write '{differing}': letter case matters on Linux.";
        }

        // Installing a package of the misspelled name would bring in a stranger's code.
        if (
            PackageOf(missing) == missing
            && own.FirstOrDefault(name => Spelling.IsSlip(missing, name)) is { } near
        )
        {
            return $"Did you mean your module '{near}'? "
                + advice.Either(
                    $"""If not, add <PythonPackage Include="{missing}" />.""",
                    $"If not, install {missing} into the folder that pyFiles names."
                );
        }

        return import.IsRelative || (top != missing && !Namespaces.ContainsKey(top))
            ? advice.Either(
                "Correct the name, or add the file as a PythonFile.",
                "Correct the name, or add the file to the zip."
            )
            : advice.Either(
                $"""Add <PythonPackage Include="{PackageOf(missing)}" />, or the package that has it.""",
                $"Install {PackageOf(missing)}, or the package that has it, into the folder that pyFiles names."
            );
    }
}
