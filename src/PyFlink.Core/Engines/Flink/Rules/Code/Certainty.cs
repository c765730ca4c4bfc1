using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Engines.Flink.Rules.Code;

/// <summary>Tells where an exception is sure to be raised, and to stop the job.</summary>
internal sealed class Certainty(ApplicationCode code)
{
    private HashSet<Script> Imported => field ??= FindImported();

    public bool IsImported(Script script) => Imported.Contains(script);

    public bool Stops(Site site) => IsImported(site.Script) && RunsUncaught(site);

    private static bool MayCatch(PythonStatement header) =>
        (header.Keyword == "try" && header.Next?.Keyword == "except")
        || (header.Keyword == "with" && header.Mentions("suppress"));

    private bool RunsUncaught(Site site)
    {
        if (site.Reach != Reach.Surely || site.Statement?.Ancestors().Any(MayCatch) == true)
        {
            return false;
        }

        return site.Statement?.EnclosingFunction() is not { } function
            || (function.Parent is null && !code.Functions.IsNeverUsed(function));
    }

    private HashSet<Script> FindImported()
    {
        // The entry script is the first.
        var imported = code.Modules.Take(1).ToList();
        void Import(string path)
        {
            var parts = path.Split('/');
            for (var count = 1; count <= parts.Length; count++)
            {
                var module = code.Find(string.Join('/', parts[..count]));
                if (module is not null && !imported.Contains(module))
                {
                    imported.Add(module);
                }
            }
        }

        foreach (var option in code.Options)
        {
            if (
                option is { Kind: OptionKind.PythonFunction, Value: { } function }
                && RunsUncaught(option.Site)
            )
            {
                Import(function.Replace('.', '/'));
            }
        }

        for (var i = 0; i < imported.Count; i++)
        {
            foreach (var import in imported[i].Script.Imports)
            {
                if (RunsUncaught(import.Site) && imported[i].Resolve(import.Module) is { } path)
                {
                    Import($"{path}/{import.Member}");
                }
            }
        }

        return [.. imported.Select(module => module.Script)];
    }
}
