using PyFlink.Core.Analysis.Scripts;

namespace PyFlink.Core.Engines.Flink.Applications;

/// <summary>A script, and where Python finds it.</summary>
/// <param name="Path">In <paramref name="Folder"/>, with slashes and without <c>.py</c>.</param>
internal sealed record Module(Script Script, PythonFolder Folder, string Path)
{
    /// <summary>
    /// The name, with slashes, of a module that this one imports. Null for a relative import that
    /// leaves the folder.
    /// </summary>
    public string? Resolve(string dotted)
    {
        var name = dotted.TrimStart('.');
        var levels = dotted.Length - name.Length;
        if (levels == 0)
        {
            return name.Replace('.', '/');
        }

        var package = Path.Split('/');
        var inner = name.Split('.', StringSplitOptions.RemoveEmptyEntries);
        return levels < package.Length ? string.Join('/', package[..^levels].Concat(inner)) : null;
    }
}
