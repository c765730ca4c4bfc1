using PyFlink.Core.Formats.Zip;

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
        var entry = application.Entry?.Name ?? "";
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
        string[] endings = [$"/{name}.py", $"/{name}/__init__.py"];
        var folders = new List<string>();
        foreach (var path in _application.Files.Select(file => "/" + file.Name))
        {
            var ending = Array.Find(endings, end => path.EndsWith(end, StringComparison.Ordinal));
            if (ending is not null)
            {
                folders.Add(path[1..^(ending.Length - 1)]);
            }
        }

        return [.. folders.Distinct()];
    }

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
