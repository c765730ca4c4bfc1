using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Engines.Flink.Applications;

/// <summary>
/// Where Python looks for the application's modules. Workers see only <c>pyFiles</c>; the driver
/// also sees the entry script's folder.
/// </summary>
internal sealed class PythonPath
{
    private readonly Application _application;

    public PythonPath(Application application)
    {
        _application = application;

        // The script that starts a package's module stands at the top of the zip.
        var entry = application.Start is null ? application.Entry?.Name ?? "" : "";
        Home = new(application.Files, entry[..(entry.LastIndexOf('/') + 1)]);
        Workers = application.PathsOf("pyFiles").ConvertAll(Open);
        Driver = [Home, .. Workers];
    }

    public PythonFolder Home { get; }

    public List<PythonFolder> Workers { get; }

    public List<PythonFolder> Driver { get; }

    /// <summary>
    /// The folders of the zip that hold a module of this top-level name, for code that changes the
    /// path as it runs.
    /// </summary>
    public List<string> FoldersHolding(string name)
    {
        var modules = _application.Files.Where(file =>
            file.Name.EndsWith(".py", StringComparison.Ordinal)
        );
        var path = name.Replace('.', '/');
        var folders = new List<string>();
        foreach (var file in modules)
        {
            // A package of the user's may be a namespace package, with no __init__.py.
            var package = _application.IsOwn(file) ? $"/{path}/" : $"/{path}/__init__.py";
            var whole = "/" + file.Name;
            var isModule = whole.EndsWith($"/{path}.py", StringComparison.Ordinal);
            var length = isModule
                ? file.Name.Length - $"{path}.py".Length
                : whole.IndexOf(package, StringComparison.Ordinal);
            if (length >= 0)
            {
                folders.Add(file.Name[..length]);
            }
        }

        return [.. folders.Distinct()];
    }

    /// <summary>
    /// The project's folder that would have to be a root for a module to be found.
    /// </summary>
    public string? RootFor(string name) =>
        _application.Project is null
            ? null
            : FoldersHolding(name)
                .Find(folder =>
                    !folder.StartsWith(ApplicationLayout.DependencyFolder, StringComparison.Ordinal)
                )
                ?.TrimEnd('/');

    private PythonFolder Open(string path)
    {
        if (_application.Find(path) is not { } file)
        {
            return new(_application.Files, path is "" or "." ? "" : path + "/");
        }

        if (path.EndsWith(".py", StringComparison.Ordinal))
        {
            return new([file], path[..(path.LastIndexOf('/') + 1)]);
        }

        var zip = _application.OpenArchive(file);
        return new(
            zip?.Entries.Select(entry => new ArchivedFile(entry.Name, zip, entry)) ?? [],
            ""
        );
    }
}
