using PyFlink.Core.Model.Settings;

namespace PyFlink.Core.Frontends.Import;

/// <summary>A folder that <c>pip install --target</c> has filled, or will.</summary>
/// <param name="Installed">The project's patterns for all that pip put there.</param>
/// <param name="HasOwnFiles">Whether its owner has put other things beside the packages.</param>
internal sealed record PipFolder(List<string> Installed, bool HasOwnFiles);

/// <summary>Keeps installed packages out of the zip. The build resolves them instead.</summary>
internal sealed class PipFolders(Translation translation)
{
    private readonly Dictionary<string, PipFolder?> _taken = [];

    /// <returns>Null for any other folder.</returns>
    public PipFolder? Take(string folder, Location namedAt)
    {
        if (!_taken.TryGetValue(folder, out var pip))
        {
            pip = Read(folder, namedAt);
            _taken[folder] = pip;
        }

        return pip;
    }

    private static IEnumerable<string> TopLevelNames(string info)
    {
        var record = Path.Combine(info, "RECORD");
        var rows = File.Exists(record) ? TextFile.Lines(TextFile.Read(record)) : [];
        var paths = rows.Select(row => row.TrimStart('"').Split(',')[0]);

        // pip records a script as ../../bin/name, and then moves it into the folder.
        return paths
            .Select(path => path.Split('/').FirstOrDefault(part => part != "..", ""))
            .Append(Path.GetFileName(info));
    }

    private static List<FileSystemInfo> EntriesOf(string folder)
    {
        var all = Directory.Exists(folder) ? new DirectoryInfo(folder).GetFileSystemInfos() : [];
        var visible = all.Where(entry => entry.Name is not (['.', ..] or "__pycache__"));
        return [.. visible.OrderBy(entry => entry.Name, StringComparer.Ordinal)];
    }

    private PipFolder? Read(string folder, Location namedAt)
    {
        var entries = EntriesOf(folder);
        var infos = entries.FindAll(entry => entry is DirectoryInfo { Extension: ".dist-info" });
        var isAwaited =
            translation.HasRequirements
            && entries is []
            && Path.GetFileName(folder) is "dep" or "deps" or "packages" or "site-packages";
        if (infos is [] && !isAwaited)
        {
            return null;
        }

        if (!translation.HasRequirements)
        {
            infos.ForEach(AddPackage);
        }

        var names = infos.SelectMany(info => TopLevelNames(info.FullName)).ToHashSet();
        var installed = entries.FindAll(entry => names.Contains(entry.Name));
        var hasOwnFiles = installed.Count < entries.Count;
        var path = translation.ProjectPath(folder);
        var patterns = hasOwnFiles ? installed.ConvertAll(PatternOf) : [path + "/**"];
        foreach (var pattern in path == "." ? patterns : [path + "/**"])
        {
            translation.Project.RemoveFiles(ItemKinds.PythonFile, pattern);
        }

        var cause = $"The packages of '{path}' are now installed by the build, into dep/.";
        var fix = hasOwnFiles
            ? "There is no pip command to run. The folder's other files are still needed."
            : "There is no pip command to run, and the folder can go.";
        translation.Explain(namedAt, cause, fix);
        return new(patterns, hasOwnFiles);
    }

    private void AddPackage(FileSystemInfo info)
    {
        var parts = info.Name[..^info.Extension.Length].Split('-', 2);
        var version = parts.ElementAtOrDefault(1);
        translation.Project.Add(ItemKinds.PythonPackage, parts[0], ("Version", version));
    }

    private string PatternOf(FileSystemInfo entry) =>
        translation.ProjectPath(entry.FullName) + (entry is DirectoryInfo ? "/**" : "");
}
