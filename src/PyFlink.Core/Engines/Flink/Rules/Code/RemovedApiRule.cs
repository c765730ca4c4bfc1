using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Engines.Flink.Rules.Code;

/// <summary>
/// The target's PyFlink has each module, name and method that the code takes from it. Examples for
/// other releases are often copied.
/// </summary>
internal sealed class RemovedApiRule : IRule<Application>
{
    public void Check(Application application)
    {
        var code = application.Code;
        if (code.Path.Driver.Exists(folder => folder.SourcePathOf("pyflink") is not null))
        {
            return;
        }

        var names = new PyFlinkNames(application.Engine.Number);
        var missing = new List<MissingName>();
        foreach (var script in code.Modules.Select(module => module.Script))
        {
            var imports = script.Imports.FindAll(import => import.TopLevel == "pyflink");
            missing.AddRange(
                imports.Select(each => MissingFrom(each, names)).OfType<MissingName>()
            );
            if (imports.Count > 0)
            {
                var used = new PyFlinkUses(script, names).FindMissing();
                missing.AddRange(used.Where(use => !IsProvidedFor(use, code)));
            }
        }

        // No other library has methods of these names, so their receiver need not be known.
        var planners = code.Calls("use_blink_planner", "use_old_planner", "use_any_planner");
        foreach (var call in planners.FindAll(call => call.IsMethod))
        {
            missing.Add(new(call.Site, "EnvironmentSettings", call.Name, IsSure: true));
        }

        var certainty = new Certainty(code);
        foreach (var each in missing.DistinctBy(each => (each.Site, each.Name)))
        {
            application.Report(
                Problems.RemovedApi,
                each.Site,
                Cause(each, names, application.Engine),
                Fix(each, names),
                isCertain: each.IsSure && certainty.Stops(each.Site)
            );
        }
    }

    private static MissingName? MissingFrom(PythonImport import, PyFlinkNames names)
    {
        if (import.IsGuarded || import.FallbackFor is not null || import.Site.Script.IsOptional)
        {
            return null;
        }

        var path = import.Member is null or "*"
            ? import.Module
            : $"{import.Module}.{import.Member}";
        var owner = "pyflink";
        foreach (var name in path.Split('.', StringSplitOptions.RemoveEmptyEntries).Skip(1))
        {
            if (names.Lacks(owner, name))
            {
                return new(import.Site, owner, name, IsSure: true);
            }

            owner += "." + name;
        }

        return null;
    }

    /// <summary>Whether the code adds the name itself, or is ready for its absence.</summary>
    private static bool IsProvidedFor(MissingName use, ApplicationCode code)
    {
        bool Provides(PythonStatement statement)
        {
            var target = statement.IndexOutsideBrackets(token => token.Is("=")) - 1;
            return (statement.Has(target, use.Name) && statement.Has(target - 1, "."))
                || (
                    statement.HasString(use.Name)
                    && statement.Mentions("hasattr", "getattr", "setattr")
                )
                || (!use.IsSure && statement.FunctionName() == use.Name);
        }

        return use.Site.Statement!.Ancestors().Any(CatchesAbsence)
            || code.Modules.Any(module => module.Script.Statements.Exists(Provides));
    }

    private static bool CatchesAbsence(PythonStatement header) =>
        (header.Keyword == "try" ? header.Next : header) is { Keyword: "except" or "with" } clause
        && clause.Mentions("AttributeError", "NameError");

    private static string Cause(MissingName missing, PyFlinkNames names, FlinkEngine engine)
    {
        var isCall = missing
            .Site.Statement!.Tokens.Zip(missing.Site.Statement.Tokens.Skip(1))
            .Any(pair => pair.First.Is(missing.Name) && pair.Second.Is("("));
        var lack =
            $"PyFlink {engine.Version} has no {missing.Owner}.{missing.Name}{(isCall ? "()" : "")}";
        if (names.ReleasesOf(missing.Owner, missing.Name) is not { } releases)
        {
            var isOld = PyFlinkNames.ReplacementOf(missing.Name) is not null;
            return isOld ? $"{lack}: it was removed." : $"{lack}.";
        }

        var ends = releases.Split([" ", ".."], StringSplitOptions.RemoveEmptyEntries);
        var later = Array.Find(ends, end => new Version(end) > engine.Number);
        return later is null
            ? $"{lack}: it was removed after {ends[^1]}."
            : $"{lack}: it needs Flink {later}.";
    }

    private static string Fix(MissingName missing, PyFlinkNames names)
    {
        var (_, owner, name, _) = missing;
        var isClass = PyFlinkNames.IsModule(owner) && char.IsAsciiLetterUpper(name[0]);
        if (isClass && names.ModuleOf(name) is { } module)
        {
            return $"Import it from {module}.";
        }

        if (PyFlinkNames.ReplacementOf(name) is { } replacement)
        {
            return replacement;
        }

        if (names.ReleasesOf(owner, name) is not null)
        {
            return "Do without it, or target a Flink that has it.";
        }

        return Spelling.Nearest(name, names.In(owner)) is [var nearest, ..]
            ? $"Did you mean {nearest}?"
            : "Look it up in the API reference of this release.";
    }
}
