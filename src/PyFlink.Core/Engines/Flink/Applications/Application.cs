using System.Text;
using PyFlink.Core.Analysis.Bundles;
using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Engines.Flink.Applications;

/// <summary>The compiled files of a library that the project names.</summary>
internal sealed record JavaLibrary(string Name, Location Location, List<PackedFile> Files)
    : BundlePart(Files);

/// <summary>What rules know of a Flink application.</summary>
internal sealed class Application(
    Target target,
    IReadOnlyList<PackedFile> files,
    DiagnosticLog log,
    CancellationToken cancellation
) : Bundle(target, files, log, cancellation)
{
    public FlinkEngine Engine => (FlinkEngine)Target.Engine;

    /// <summary>The project file, or the zip.</summary>
    public required Location Location { get; init; }

    public PropertyGroups Properties { get; private set; } = new();

    /// <summary>False when the run options are a guess, and the other groups unknown.</summary>
    public bool KnowsProperties { get; private init; } = true;

    /// <summary>The script that the user wrote, even if <see cref="Start"/> starts it.</summary>
    public PackedFile? Entry => Start is null ? StartedFile : Find(Start.Entry);

    /// <summary>Null unless the entry script is started as a module of its package.</summary>
    public PackageStart? Start =>
        StartedFile is { Name: PackageStart.FileName } file
            ? field ??= PackageStart.Parse(Encoding.UTF8.GetString(Read(file)))
            : null;

    /// <summary>For an entry script that was generated from a note.</summary>
    public SourceMap? EntryMap =>
        Project?.Results<GeneratedEntry>() is [{ SourceMap: { } map }, ..]
            ? SourceMap.Read(map)
            : null;

    public List<InstalledPackage> Packages =>
        field ??= Project is null
            ? InstalledPackage.FromRecords(this)
            : InstalledPackage.FromWheels(Project.Results<ResolvedWheel>(), Files);

    /// <summary>What no package brought. A file that a build packs twice is here once.</summary>
    public List<PackedFile> OwnFiles => field ??= [.. Files.Where(IsOwn).DistinctBy(PathOf)];

    public ApplicationCode Code => field ??= new(this);

    public ClassPath ClassPath => field ??= ClassPath.Open(this);

    public Factories Factories => field ??= new(ClassPath, Engine);

    public Advice Advice => new(Target, Project is not null);

    public override IReadOnlyList<LoadedJar> Jars => ClassPath.Jars;

    public override IEnumerable<BundlePart> Parts =>
        Packages.Concat(OwnFolders()).Concat(Jars.SelectMany(NamedLibraries));

    private PackedFile? StartedFile => PathsOf("python") is [var path, ..] ? Find(path) : null;

    private Dictionary<string, PackedFile> ByName =>
        field ??= Files.DistinctBy(file => file.Name).ToDictionary(file => file.Name);

    private HashSet<string> InstalledNames =>
        field ??= [.. Packages.SelectMany(package => package.Files).Select(file => file.Name)];

    /// <summary>The application that a build is about to zip.</summary>
    public static Application Of(
        BuildContext context,
        ApplicationLayout layout,
        CancellationToken cancellation
    ) =>
        new(context.Project.Target, layout.Files, context.Log, cancellation)
        {
            Location = context.Project.Location,
            Project = context.Project,
            Properties = layout.Properties,
            IsBeingWritten = true,
        };

    /// <param name="properties">When null, the run options are guessed from the files.</param>
    public static Application Of(
        HandMadeZip zip,
        Target target,
        PropertyGroups? properties,
        CancellationToken cancellation
    )
    {
        var application = new Application(target, zip.Files(), zip.Log, cancellation)
        {
            Location = zip.Location,
            KnowsProperties = properties is not null,
        };
        application.Properties = properties ?? GuessedRunOptions.Of(application);
        return application;
    }

    /// <summary>The file as a diagnostic names it: on disk, or through its archive.</summary>
    public static string PathOf(PackedFile file) =>
        file is ArchivedFile archived ? $"{file.Origin}/{archived.Entry.Name}" : file.Origin;

    public PackedFile? Find(string name) => ByName.GetValueOrDefault(name);

    public bool HasFolder(string name) =>
        name is "" or "."
        || Files.Any(file => file.Name.StartsWith(name + "/", StringComparison.Ordinal));

    /// <summary>Whether a file of the user's, in any folder, has this name.</summary>
    public bool HasOwnFile(string fileName) =>
        OwnFiles.Exists(file => Path.GetFileName(file.Name) == fileName);

    public bool IsOwn(PackedFile file) =>
        Project is null ? !InstalledNames.Contains(file.Name) : file is DiskFile;

    /// <summary>The paths that a run option lists, as the zip spells them.</summary>
    public List<string> PathsOf(string runOption)
    {
        const StringSplitOptions Tidily =
            StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;
        var value = Properties.Find(PropertyGroups.RunOptions, runOption)?.Value ?? "";
        var paths = new List<string>();
        foreach (var written in value.Split(',', Tidily))
        {
            var path = runOption == "pyArchives" ? written.Split('#')[0] : written;
            paths.Add(HandMadeZip.WithoutLeadingDot(path).TrimEnd('/'));
        }

        return paths;
    }

    /// <summary>
    /// What a library brings along is often for one system only, and unused on others: Netty has a
    /// jar for each.
    /// </summary>
    private static IEnumerable<BundlePart> NamedLibraries(LoadedJar jar)
    {
        if (jar.Report is not { } report)
        {
            return [];
        }

        return jar.NativeLibraries()
            .GroupBy(file => report.OriginOf(file.Entry))
            .Where(input => input.Key is { IsNamed: true })
            .Select(input => new JavaLibrary(input.Key!.Name, input.Key.Location, [.. input]));
    }

    /// <summary>The top-level folders, and those directly below <c>pyFiles</c>.</summary>
    private IEnumerable<BundlePart> OwnFolders()
    {
        var roots = PathsOf("pyFiles").ConvertAll(folder => folder + "/");
        string FolderOf(PackedFile file)
        {
            var root = roots.Find(each => file.Name.StartsWith(each, StringComparison.Ordinal));
            var start = root?.Length ?? 0;
            return file.Name[..Math.Max(start, file.Name.IndexOf('/', start))];
        }

        return OwnFiles
            .GroupBy(FolderOf)
            .Select(folder => new BundlePart([.. folder]) { MayHoldPrograms = true });
    }
}
