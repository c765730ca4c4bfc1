using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Engines.Flink.Applications;

/// <summary>
/// One entry of Python's module path: a folder of the zip, a nested archive, or a single file.
/// </summary>
internal sealed class PythonFolder
{
    private readonly Dictionary<string, PackedFile> _sources = [];

    /// <summary>With slashes: every folder, and every compiled module.</summary>
    private readonly HashSet<string> _others = [];

    /// <param name="prefix">What the names of the folder's files start with.</param>
    public PythonFolder(IEnumerable<PackedFile> files, string prefix)
    {
        var others = _others.GetAlternateLookup<ReadOnlySpan<char>>();
        foreach (var file in files)
        {
            if (!file.Name.StartsWith(prefix, StringComparison.Ordinal))
            {
                continue;
            }

            var name = file.Name.AsSpan(prefix.Length);
            var slash = name.LastIndexOf('/');
            if (name.EndsWith(".py"))
            {
                _sources.TryAdd(name[..^3].ToString(), file);
            }
            else if (Path.GetExtension(name) is ".so" or ".pyd" or ".pyc")
            {
                others.Add(name[..(slash + 1 + name[(slash + 1)..].IndexOf('.'))]);
            }
            else
            {
                // Python would import a folder of data as an empty package, which is never what the
                // import is after.
                continue;
            }

            while (slash > 0 && others.Add(name[..slash]))
            {
                slash = name[..slash].LastIndexOf('/');
            }
        }
    }

    /// <summary>
    /// The modules that have a source, with slashes. A package is there as <c>name/__init__</c>.
    /// </summary>
    public IEnumerable<string> Sources => _sources.Keys;

    /// <param name="path">A module's name, with slashes.</param>
    public bool Has(string path) => _sources.ContainsKey(path) || _others.Contains(path);

    /// <summary>
    /// The path of the file that importing a module runs, or null when it has none.
    /// </summary>
    public string? SourcePathOf(string path) =>
        Array.Find([path + "/__init__", path], _sources.ContainsKey);

    public PackedFile Source(string sourcePath) => _sources[sourcePath];
}
