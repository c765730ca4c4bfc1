using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Packaging.Layout;

/// <summary>What fails when a module is hidden. Each also stops those before it.</summary>
internal enum Loader
{
    Maybe,
    Worker,
    Driver,

    /// <summary>The driver, unless Python has loaded it before it runs the script.</summary>
    Python,
}

/// <summary>A top-level module that PyFlink loads, from Python or from the runtime.</summary>
/// <param name="Submodule">
/// With slashes, one that any true copy of a runtime's package has. Null in the standard library.
/// </param>
internal sealed record LoadedModule(string Name, Loader Loader, string? Submodule)
{
    public static List<LoadedModule> Of(Target target)
    {
        var modules = new List<LoadedModule>();
        foreach (var row in DataTable.Read("flink-loaded-modules.tsv"))
        {
            var isKnown = VersionTable.Covers(row["flink"], target.Engine.Number);
            var loader = (isKnown ? row["loader"] : null) switch
            {
                "python" => Loader.Python,
                "driver" => Loader.Driver,
                "worker" => Loader.Worker,
                _ => Loader.Maybe,
            };
            foreach (var path in DataTable.Words(row["modules"]))
            {
                if (!path.Contains('/'))
                {
                    modules.Add(new(path, loader, null));
                }
                else if (isKnown)
                {
                    modules.Add(new(path.Split('/')[0], loader, path));
                }
            }
        }

        return modules;
    }

    /// <summary>The runtime's package that has it, if its table names one.</summary>
    public RuntimePackage? PackageIn(Engine engine) =>
        engine.PythonPackages.FirstOrDefault(package => package.Imports.Contains(Name));

    /// <summary>For messages: "the module 'json' of Python's standard library".</summary>
    public string Describe(Engine engine) =>
        Submodule is null
            ? $"the module '{Name}' of Python's standard library"
            : $"the module '{Name}' of the runtime's {PackageIn(engine)?.Name ?? "packages"}";
}
