using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Engines.Flink.Rules.Code;

/// <summary>
/// <c>pyFiles</c> and the entry script's folder come first on Python's path, so nothing in them may
/// be named like a module that PyFlink loads.
/// </summary>
internal sealed class HiddenModuleRule : IRule<Application>
{
    public void Check(Application application)
    {
        var path = application.Code.Path;
        foreach (var module in LoadedModule.Of(application.Target))
        {
            var onWorkers = path
                .Workers.Select(folder => Namesake(folder, module))
                .FirstOrDefault(file => file is not null);
            if ((onWorkers ?? Namesake(path.Home, module)) is not { } file)
            {
                continue;
            }

            if (module.Loader >= Loader.Driver)
            {
                var isCertain = onWorkers is null
                    ? module.Loader == Loader.Driver
                    : application.KnowsProperties;
                Report(application, file, module, "PyFlink cannot be imported", isCertain);
                continue;
            }

            var workers = ReachOfWorkers(application.Code);
            if (workers != Reach.Never && onWorkers is not null)
            {
                var isCertain =
                    module.Loader == Loader.Worker
                    && workers == Reach.Surely
                    && application.KnowsProperties;
                var effect = isCertain ? "no Python worker starts" : "the Python workers may fail";
                Report(application, file, module, effect, isCertain);
            }
            else if (
                workers != Reach.Never
                && application.Project is not null
                && file != application.Entry
            )
            {
                application.Log.Report(
                    StrayModules.Explain(file, module, application.Target, "dep/")
                );
            }
        }
    }

    private static PackedFile? Namesake(PythonFolder folder, LoadedModule module)
    {
        if (!folder.Has(module.Name) || (module.Submodule is { } inner && folder.Has(inner)))
        {
            return null;
        }

        return folder.SourcePathOf(module.Name) is { } source ? folder.Source(source) : null;
    }

    /// <summary>A job with no Python function starts no worker.</summary>
    private static Reach ReachOfWorkers(ApplicationCode code)
    {
        var sites = code
            .Options.FindAll(option => option.Kind == OptionKind.PythonFunction)
            .ConvertAll(option => option.Site);
        sites.AddRange(code.Calls(WorkerCode.Wrappers).Select(call => call.Site));
        if (
            code.Imports.Any(import =>
                import.Module.StartsWith("pyflink.datastream", StringComparison.Ordinal)
            )
        )
        {
            var operators = code.Calls(
                "map",
                "flat_map",
                "filter",
                "key_by",
                "process",
                "reduce",
                "with_timestamp_assigner"
            );
            sites.AddRange(operators.Where(IsStreamOperator).Select(call => call.Site));
        }

        var certainty = new Certainty(code);
        if (sites.Exists(certainty.Stops))
        {
            return Reach.Surely;
        }

        return sites.Count > 0 ? Reach.Maybe : Reach.Never;
    }

    /// <summary>A table has a <c>filter</c> too, which runs in Java.</summary>
    private static bool IsStreamOperator(PythonCall call) =>
        call.IsMethod
        && (
            call.Name != "filter"
            || call.Inside is [{ Text: "lambda" }, ..] or [_] or [_, { Text: "(" }, { Text: ")" }]
        );

    private static void Report(
        Application application,
        PackedFile file,
        LoadedModule module,
        string effect,
        bool isCertain
    )
    {
        var hides = $"hides {module.Describe(application.Engine)}, so {effect}.";
        var package = application.Packages.Find(each => each.Files.Contains(file));
        if (package is null)
        {
            application.Report(
                Problems.HiddenModule,
                new Location(Application.PathOf(file), 1),
                $"{StrayModules.Show(file, module)} {hides}",
                "To keep it, rename it and the imports that mean it.",
                isCertain
            );
            return;
        }

        // Another version of the runtime's own package is judged as that.
        if (package.Name != module.PackageIn(application.Engine)?.Name)
        {
            application.Report(
                Problems.HiddenModule,
                package.Location,
                $"The package {package.Name} {package.Version} {hides}",
                application.Advice.Either(
                    "Remove it or, if another package needs it, add "
                        + $"""<PythonPackage Include="{package.Name}" Bundle="false" />.""",
                    "Leave it out of the zip."
                ),
                isCertain
            );
        }
    }
}
