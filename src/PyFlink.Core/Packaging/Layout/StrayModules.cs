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
        var pending = new Queue<DiskFile>([entry, .. own.Where(ModuleNames.IsSql)]);
        while (pending.TryDequeue(out var file))
        {
            var found = ModuleNames.In(file);
            var names = found.LoadsAny ? modules.Select(module => module.Key) : found.Names;

            // An entry inside a package reaches that package by a relative import.
            var package = modules.Where(module => module.Any(copy => copy.Path == file.Path));
            foreach (var name in names.Concat(package.Select(each => each.Key)).Where(named.Add))
            {
                modules[name].Where(ModuleNames.IsPython).ToList().ForEach(pending.Enqueue);
            }
        }

        return named;
    }
}
