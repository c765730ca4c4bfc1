using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;

namespace PyFlink.Core.Engines.Flink.Rules.Code;

/// <summary>
/// Workers see only <c>pyFiles</c>, so a module that a UDF needs must be there, and not only beside
/// the entry script.
/// </summary>
internal sealed class WorkerModuleRule : IRule<Application>
{
    public void Check(Application application)
    {
        var entry = Path.GetFileNameWithoutExtension(application.Entry?.Name);
        var needs = NeedsOnDriverOnly(application.Code).FindAll(need => need.Module != entry);
        if (needs is [] || application.Code.Calls("add_python_file").Count > 0)
        {
            return;
        }

        var fix =
            application.PathsOf("pyFiles") is [var folder, ..] && application.HasFolder(folder)
                ? $"Copy it into '{folder}/'."
                : "Put it in a folder, and name that folder in the run option pyFiles.";
        foreach (var (module, site) in needs.DistinctBy(need => need.Module))
        {
            application.Report(
                Problems.ModuleNotOnWorkers,
                site,
                $"A UDF needs the module '{module}', which is only beside the entry script. "
                    + "The driver finds it there, but workers see only pyFiles.",
                fix,
                isCertain: application.KnowsProperties
            );
        }
    }

    private static List<Need> NeedsOnDriverOnly(ApplicationCode code)
    {
        bool IsOnDriverOnly(string path) =>
            code.Path.Home.Has(path) && !code.Path.Workers.Exists(folder => folder.Has(path));

        var needs = new List<Need>();
        foreach (var module in code.Modules)
        {
            var imports = module.Script.Imports.FindAll(import =>
                import is { IsRelative: false, Site.MayRun: true }
                && IsOnDriverOnly(import.TopLevel)
            );
            if (imports.Count > 0)
            {
                var workers = new WorkerCode(module.Script);
                var isLoadedByWorkers = module.Folder != code.Path.Home && !workers.IsEmpty;
                imports.RemoveAll(import => !isLoadedByWorkers && !IsNeeded(import, workers, code));
                needs.AddRange(imports.Select(import => new Need(import.TopLevel, import.Site)));
            }
        }

        var functions = code
            .Options.Where(option => option is { Kind: OptionKind.PythonFunction, Value: not null })
            .Select(function => new Need(function.Value!.Split('.')[0], function.Site));
        return [.. needs, .. functions.Where(need => IsOnDriverOnly(need.Module))];
    }

    private static bool IsNeeded(PythonImport import, WorkerCode workers, ApplicationCode code)
    {
        var path = import.Module.Replace('.', '/');
        var submodule = import.Member is null ? null : code.Find($"{path}/{import.Member}");
        var isModule = import.Member is null || submodule is not null;
        var imported = submodule ?? code.Find(path);
        return workers.Contains(import.Site.Statement)
            || (import.Bound is { } name && workers.Needs(name, isModule))
            || (imported is not null && !new WorkerCode(imported.Script).IsEmpty);
    }

    private sealed record Need(string Module, Site Site);
}
