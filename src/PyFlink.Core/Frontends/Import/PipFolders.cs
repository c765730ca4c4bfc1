using PyFlink.Core.Model.Settings;

namespace PyFlink.Core.Frontends.Import;

/// <summary>A folder that <c>pip install --target</c> has filled, or will.</summary>
/// <param name="Installed">Patterns, as the project must write them, for all that pip put there.</param>
/// <param name="HasOwnFiles">Whether its owner has put other things beside the packages.</param>
internal sealed record PipFolder(List<string> Installed, bool HasOwnFiles);

/// <summary>Keeps packages that were installed for some machine out of the zip. They are resolved for the service instead.</summary>
internal sealed class PipFolders(Translation translation)
{
    private readonly Dictionary<string, PipFolder?> _taken = [];

    /// <returns>Null for any other folder.</returns>
    public PipFolder? Take(string folder, Location namedAt) =>
        _taken.TryGetValue(folder, out var known) ? known : _taken[folder] = Read(folder, namedAt);

    private static IEnumerable<string> TopLevelNames(string info)
    {
        var record = Path.Combine(info, "RECORD");
        var paths = (File.Exists(record) ? TextFile.Lines(TextFile.Read(record)) : []).Select(row =>
            row.TrimStart('"').Split(',')[0]
        );

        // pip records a script as ../../bin/name, and then moves it into the folder.
        return paths
            .Select(path => path.Split('/').FirstOrDefault(part => part != "..", ""))
            .Append(Path.GetFileName(info));
    }

    private PipFolder? Read(string folder, Location namedAt)
    {
        var entries = Directory.Exists(folder)
            ? new DirectoryInfo(folder).GetFileSystemInfos()
            : [];
        entries =
        [
            .. entries
                .Where(entry => entry.Name is not (['.', ..] or "__pycache__"))
                .OrderBy(entry => entry.Name, StringComparer.Ordinal),
        ];
        var infos = Array.FindAll(entries, entry =>
            entry is DirectoryInfo { Extension: ".dist-info" }
        );
        var isAwaited =
            translation.HasRequirements
            && entries is []
            && Path.GetFileName(folder) is "dep" or "deps" or "packages" or "site-packages";
        if (infos is [] && !isAwaited)
        {
            return null;
        }

        foreach (
            var package in translation.HasRequirements
                ? []
                : infos.Select(info => info.Name[..^info.Extension.Length].Split('-', 2))
        )
        {
            translation.Project.Add(
                ItemKinds.PythonPackage,
                package[0],
                ("Version", package.ElementAtOrDefault(1))
            );
        }

        var names = infos.SelectMany(info => TopLevelNames(info.FullName)).ToHashSet();
        var installed = Array.FindAll(entries, entry => names.Contains(entry.Name));
        var (path, hasOwnFiles) = (
            translation.ProjectPath(folder),
            installed.Length < entries.Length
        );
        List<string> patterns = hasOwnFiles
            ?
            [
                .. installed.Select(entry =>
                    translation.ProjectPath(entry.FullName) + (entry is DirectoryInfo ? "/**" : "")
                ),
            ]
            : [path + "/**"];
        (path == "." ? patterns : [path + "/**"]).ForEach(pattern =>
            translation.Project.RemoveFiles(ItemKinds.PythonFile, pattern)
        );
        translation.Explain(
            namedAt,
            $"The packages of '{path}' are now installed by the build, into dep/.",
            "There is no pip command to run"
                + (
                    hasOwnFiles
                        ? ". The folder's other files are still needed."
                        : ", and the folder can go."
                )
        );
        return new(patterns, hasOwnFiles);
    }
}
