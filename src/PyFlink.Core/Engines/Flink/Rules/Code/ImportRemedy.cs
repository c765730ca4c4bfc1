using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Resolution.Python.Inputs;

namespace PyFlink.Core.Engines.Flink.Rules.Code;

/// <summary>Guesses why a module is missing, and words the fix.</summary>
internal static class ImportRemedy
{
    /// <param name="isOwn">Whether it would be inside one of the user's packages.</param>
    public static string For(Application application, string missing, bool isOwn)
    {
        if (missing.Split('.')[0].Length == 0)
        {
            return "Import it by its full name.";
        }

        var advice = application.Advice;
        var target = application.Target;
        var path = application.Code.Path;
        var package = ImportRule.PackageOf(missing);
        if (path.RootFor(missing) is { } root)
        {
            return $"The project has it in '{(root is "" ? "." : root)}'. " + NameAsRoot(root);
        }

        var folder = path.FoldersHolding(missing).Find(each => each.Count('/') <= 1);
        if (folder is not null && package == missing.Replace('_', '-'))
        {
            return advice.Either(
                $"The zip has it in '{folder}': import it by its path from there, or move it.",
                $"The zip has it in '{folder}': move it beside the entry script, "
                    + "or name that folder in the run option pyFiles."
            );
        }

        if (IsStandardIn(8, target, missing) || IsStandardIn(12, target, missing))
        {
            return "It is in the standard library of other versions of Python: "
                + "use what this one has, or a package that stands in for it.";
        }

        var own = path.Home.Sources.Select(each => each.Replace("/__init__", "").Replace('/', '.'));
        var recased = own.FirstOrDefault(name =>
            name.Equals(missing, StringComparison.OrdinalIgnoreCase)
        );
        if (recased is not null)
        {
            return $"Write '{recased}': letter case matters on Linux.";
        }

        // Installing a package of the misspelled name would bring in a stranger's code.
        var near = own.FirstOrDefault(name => Spelling.IsSlip(missing, name));
        if (near is not null && package == missing)
        {
            return $"Did you mean your module '{near}'? "
                + advice.Either(
                    $"""If not, add <PythonPackage Include="{missing}" />.""",
                    $"If not, install {missing} into the folder that pyFiles names."
                );
        }

        if (isOwn)
        {
            return "Correct the name, "
                + $"or add the file {advice.Either("as a PythonFile", "to the zip")}.";
        }

        if (
            application.Project is { } project
            && UnreadRequirements.AdviceFor(project, package) is { } listed
        )
        {
            return listed;
        }

        return advice.Either(
            $"""Add <PythonPackage Include="{package}" />, or the package that has it.""",
            $"Install {package}, or the package that has it, into the folder that pyFiles names."
        );
    }

    public static string NameAsRoot(string folder) =>
        $"""Add <PythonRoot Include="{(folder is "" ? "." : folder)}" />, so that imports start there.""";

    private static bool IsStandardIn(int minor, Target target, string module) =>
        (target with { PythonVersion = new(3, minor, 0) }).StandardLibrary.Contains(module);
}
