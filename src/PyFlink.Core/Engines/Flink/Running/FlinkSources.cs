using System.Text.RegularExpressions;
using PyFlink.Core.Engines.Local.Failures;
using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Engines.Flink.Running;

/// <summary>Tells the user's files among the copies that Flink ran.</summary>
/// <param name="entry">The entry script's name in <paramref name="unpackedFolder"/>.</param>
internal sealed partial class FlinkSources(Project project, string unpackedFolder, string entry)
    : SourcePaths(project)
{
    /// <summary>The way back to the note, if the entry script was made of one.</summary>
    private readonly SourceMap? _note = project.Items(ItemKinds.StudioNote) is []
        ? null
        : SourceMap.Read(project.IntermediatePath("studio/main.map.json"));

    private readonly List<string> _ownModules = ListOwnModules(unpackedFolder);

    /// <summary>The file that the user wrote the entry script in.</summary>
    public string Entry => _note?.Source ?? Original(Path.Join(unpackedFolder, entry)) ?? entry;

    public override UserFrame? Find(PythonFrame frame) =>
        _note is not null && NameOf(frame.File) == entry
            ? new(_note.Find(frame.Line), frame.Function, Code: "")
            : base.Find(frame);

    protected override string? Original(string copy)
    {
        if (NameOf(copy) is not { } name)
        {
            return null;
        }

        string[] names = [Path.Join(Path.GetDirectoryName(entry), name), name, .. Rooted(name)];
        names = Array.FindAll(names, each => each != PackageStart.FileName && IsCopyOf(copy, each));
        if (names.Select(Project.FullPath).FirstOrDefault(File.Exists) is { } original)
        {
            return original;
        }

        // A zip may come without its sources. Unlike wheels, they also stand outside dep/.
        return names.FirstOrDefault(each => File.Exists(Path.Join(unpackedFolder, each)));
    }

    /// <summary>
    /// A file under an import root has a shorter name in dep/ than in the project.
    /// </summary>
    private IEnumerable<string> Rooted(string name) =>
        _ownModules.Where(path => path.EndsWith("/" + name, StringComparison.Ordinal));

    private static List<string> ListOwnModules(string folder)
    {
        var files = Directory.Exists(folder)
            ? Directory.GetFiles(folder, "*.py", SearchOption.AllDirectories)
            : [];
        var names = files.Select(path => Path.GetRelativePath(folder, path).Replace('\\', '/'));
        return
        [
            .. names.Where(name =>
                !name.StartsWith(ApplicationLayout.DependencyFolder, StringComparison.Ordinal)
            ),
        ];
    }

    /// <summary>
    /// Files of one name may stand in several folders. A worker's copy may be gone.
    /// </summary>
    private bool IsCopyOf(string copy, string name)
    {
        var packed = Path.Join(unpackedFolder, name);
        var inDep = Path.Join(unpackedFolder, ApplicationLayout.DependencyFolder, NameOf(copy));
        var ran = Array.Find([copy, inDep], File.Exists);
        return ran is null
            || !File.Exists(packed)
            || File.ReadAllBytes(ran).SequenceEqual(File.ReadAllBytes(packed));
    }

    private string? NameOf(string copy)
    {
        var path = copy.Replace('\\', '/');
        var root = unpackedFolder.Replace('\\', '/') + "/";
        var name = path.StartsWith(root, StringComparison.Ordinal)
            ? path[root.Length..]
            : FlinksCopy().Match(path).Groups[1].Value;
        name = name.StartsWith("dep/", StringComparison.Ordinal) ? name["dep/".Length..] : name;
        return name.Length > 0 ? name : null;
    }

    /// <summary>Where workers, and the driver, find the code.</summary>
    [GeneratedRegex("/(?:python-files/[^/]+/[^/]+|pyflink/[0-9a-f-]{36}/[0-9a-f-]{36})/(.+)$")]
    private static partial Regex FlinksCopy();
}
