using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Settings;

namespace PyFlink.Core.Packaging.Layout;

/// <summary>
/// The folders that imports start from, and so the name that each of the project's files has for
/// the driver and the workers. Folders are paths in the zip, and end with a slash.
/// </summary>
internal sealed class ImportRoots
{
    private const string SourceFolder = "src/";

    private readonly DiskFile _entry;
    private readonly List<DiskFile> _others;
    private readonly List<DiskFile> _files;

    /// <param name="others">The project's files, less the entry script.</param>
    public ImportRoots(Project project, DiskFile entry, List<DiskFile> others)
    {
        _entry = entry;
        _others = others;
        _files = [entry, .. others];
        var named = Named(project, _files);
        var roots = named.Count > 0 ? named : Declared(project);
        var packageRoot = RootOfEntrysPackage(roots);
        if (packageRoot is not null && !ImportsSiblingsByBareName(project))
        {
            roots = [.. roots.Append(packageRoot).Distinct()];
            Start = new(entry.Name, roots);
        }

        Roots = roots;
    }

    /// <summary>The project's own folder is the empty one.</summary>
    public IReadOnlyList<string> Roots { get; }

    /// <summary>Null when the entry is started as a plain script.</summary>
    public PackageStart? Start { get; }

    private string Home => FolderOf(_entry.Name);

    private HashSet<string> ImportedNames =>
        field ??= [.. _files.Where(IsCode).SelectMany(NamesIn)];

    /// <summary>
    /// The folders that <c>PythonRoot</c> items name. Each must hold one of the files.
    /// </summary>
    public static List<string> Named(Project project, IReadOnlyList<DiskFile> files)
    {
        var roots = new List<string>();
        foreach (var item in project.Items(ItemKinds.PythonRoot))
        {
            var root = AsFolder(project, item.Include);
            if (!files.Any(file => IsUnder(root, file.Name)))
            {
                throw Problems.MissingFile.Exception(
                    item.Location,
                    $"The PythonRoot '{item.Include}' holds none of the project's files.",
                    "Name a folder inside the project. To take one from outside, add its files as "
                        + "PythonFile items with a Link."
                );
            }

            roots.Add(root);
        }

        return [.. roots.Distinct()];
    }

    /// <summary>A file's path from the innermost root that holds it, if any does.</summary>
    public static string NameUnder(IEnumerable<string> roots, string name) =>
        name[(RootOf(roots, name)?.Length ?? 0)..];

    /// <summary>
    /// The files that workers need, by their paths in <c>dep/</c>. The first of a name wins, in the
    /// order in which the driver searches.
    /// </summary>
    public IEnumerable<DiskFile> CopiesForWorkers()
    {
        // Python finds a plain script's modules in its own folder.
        string[] searched = Start is null ? [Home, .. Roots] : [.. Roots];
        List<DiskFile> files = Start is null ? _others : _files;
        var inner = searched.Where(root => root.Length > 0).ToList();
        var fromRoots = inner.SelectMany(root =>
            files
                .Where(file => IsTakenFrom(root, file, inner))
                .Select(file => file with { Name = file.Name[root.Length..] })
        );

        var spelledOut = inner.FindAll(IsAlsoNamedInFull);
        bool KeepsItsPath(DiskFile file) =>
            RootOf(inner, file.Name) is not { } root || spelledOut.Contains(root);

        var fromProject = files.Where(file =>
            KeepsItsPath(file) && !ApplicationLayout.IsDependency(file)
        );
        return fromRoots.Concat(fromProject).DistinctBy(file => file.Name);
    }

    private static string? RootOf(IEnumerable<string> roots, string name) =>
        roots.Where(root => IsUnder(root, name)).MaxBy(root => root.Length);

    private static bool IsUnder(string folder, string name) =>
        name.StartsWith(folder, StringComparison.Ordinal);

    private static bool IsCode(DiskFile file) =>
        ModuleNames.IsPython(file) || ModuleNames.IsSql(file);

    private static string FolderOf(string name) => name[..(name.TrimEnd('/').LastIndexOf('/') + 1)];

    private static string AsFolder(Project project, string written) =>
        project.RelativePath(written).TrimEnd('/') switch
        {
            "." => "",
            var path => path.Normalize() + "/",
        };

    private static List<string> NamesIn(DiskFile file) => ModuleNames.In(file).Names;

    private bool IsTakenFrom(string root, DiskFile file, List<string> roots) =>
        Start is null && root == Home ? IsUnder(root, file.Name) : RootOf(roots, file.Name) == root;

    /// <summary>
    /// Whether code also imports a root's modules by their whole path, as src.shop.
    /// </summary>
    private bool IsAlsoNamedInFull(string root) =>
        Start is null && root == Home
            ? IsPackage(root)
            : ImportedNames.Contains(root.Split('/')[0]);

    private bool IsPackage(string folder) =>
        _others.Exists(file => file.Name == folder + "__init__.py");

    private List<string> Declared(Project project)
    {
        if (!_files.Any(file => file.Name.Contains('/')))
        {
            return [];
        }

        var roots = DeclaredRoots
            .Read(project)
            .Where(root => !root.Contains('\0'))
            .Select(root => AsFolder(project, root));
        return [.. roots.Distinct().Where(root => _files.Any(file => IsUnder(root, file.Name)))];
    }

    /// <summary>Null when the entry script is in no package.</summary>
    private string? RootOfEntrysPackage(List<string> roots)
    {
        var root = RootOf(roots, _entry.Name);
        if (root is null && IsUnder(SourceFolder, Home) && !IsPackage(SourceFolder))
        {
            root = SourceFolder;
        }

        // A namespace package has no __init__.py, so only a root tells where it starts.
        if (root is null)
        {
            root = Home;
            while (root.Length > 0 && IsPackage(root))
            {
                root = FolderOf(root);
            }
        }

        var parts = _entry.Name[root.Length..^".py".Length].Split('/');
        var isImportable = parts.All(part => part.Length > 0 && !part.Contains('.'));
        return root != Home && isImportable ? root : null;
    }

    /// <summary>Such a script needs its own folder on the path, whatever that holds.</summary>
    private bool ImportsSiblingsByBareName(Project project)
    {
        if (ModuleNames.In(_entry).HasRelativeImport)
        {
            return false;
        }

        var neighbours = _others.Where(file => IsUnder(Home, file.Name));
        var bare = neighbours
            .Where(ModuleNames.IsPython)
            .Select(file => file.Name[Home.Length..].Split('/', '.')[0])
            .ToHashSet();

        // In shop/redis.py, `import redis` means the package of that name.
        var target = project.Target;
        bare.ExceptWith(Home.Split('/'));
        bare.ExceptWith(target.StandardLibrary);
        bare.ExceptWith(target.Engine.PythonPackages.SelectMany(package => package.Imports));
        bare.IntersectWith(ImportedNames);

        // The wheels are opened only if a name is left that one of them may explain.
        var ofWheels = project.Results<ResolvedWheel>().SelectMany(WheelModules);
        return bare.Count > 0 && !bare.IsSubsetOf(ofWheels);
    }

    private static List<string> WheelModules(ResolvedWheel wheel)
    {
        using var zip = ZipReader.Open(wheel.Path);
        return [.. zip.Entries.Select(entry => entry.Name.Split('/', '.')[0]).Distinct()];
    }
}
