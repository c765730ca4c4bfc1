using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;

namespace PyFlink.Core.Engines.Flink.Rules.Code;

/// <summary>Workers see only <c>pyFiles</c>, so a module that a UDF needs must be there, and not only beside the entry script.</summary>
internal static class WorkerModuleCheck
{
    public static void Run(Application application)
    {
        var code = application.Code;
        bool IsOnDriverOnly(string path) =>
            code.Path.Home.Has(path) && !code.Path.Workers.Exists(folder => folder.Has(path));

        var entry = Path.GetFileNameWithoutExtension(application.Entry?.Name);
        var reported = new HashSet<string>();
        void Report(Site site, string name)
        {
            if (name != entry && code.Calls("add_python_file") is [] && reported.Add(name))
            {
                application.Report(
                    Problems.ModuleNotOnWorkers,
                    site,
                    $"A UDF needs the module '{name}', which is only beside the entry script. "
                        + "The driver finds it there, but workers see only pyFiles.",
                    application.PathsOf("pyFiles") is [var folder, ..]
                    && application.HasFolder(folder)
                        ? $"Copy it into '{folder}/'."
                        : "Put it in a folder, and name that folder in the run option pyFiles.",
                    application.KnowsProperties
                );
            }
        }

        foreach (var module in code.Modules)
        {
            var imports = module.Script.Imports.FindAll(import =>
                import is { IsRelative: false, Site.MayRun: true }
                && IsOnDriverOnly(import.TopLevel)
            );
            var workers = imports is [] ? null : new WorkerCode(module.Script);
            foreach (
                var import in imports.Where(import =>
                    IsNeeded(import, workers!, code)
                    || (module.Folder != code.Path.Home && !workers!.IsEmpty)
                )
            )
            {
                Report(import.Site, import.TopLevel);
            }
        }

        foreach (
            var function in code.Options.FindAll(option =>
                option is { Kind: OptionKind.PythonFunction, Value: not null }
            )
        )
        {
            if (function.Value!.Split('.')[0] is var name && IsOnDriverOnly(name))
            {
                Report(function.Site, name);
            }
        }
    }

    private static bool IsNeeded(PythonImport import, WorkerCode workers, ApplicationCode code)
    {
        var path = import.Module.Replace('.', '/');
        var submodule = import.Member is null ? null : code.Find($"{path}/{import.Member}");
        return workers.Contains(import.Site.Statement)
            || (
                import.Bound is { } name
                && workers.Needs(name, isModule: import.Member is null || submodule is not null)
            )
            || (
                (submodule ?? code.Find(path)) is { } imported
                && !new WorkerCode(imported.Script).IsEmpty
            );
    }
}
