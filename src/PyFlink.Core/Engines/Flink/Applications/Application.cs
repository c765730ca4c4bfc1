using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Engines.Flink.Applications;

/// <summary>
/// What the checks know of an application, whether a build is about to zip it or someone has zipped it by hand. For one thread.
/// </summary>
/// <param name="files">By their paths in the zip.</param>
internal sealed class Application(
    Target target,
    IReadOnlyList<PackedFile> files,
    DiagnosticLog log,
    CancellationToken cancellation
) : IDisposable
{
    private readonly Dictionary<ZipReader, ZipReader> _forks = [];
    private readonly List<ZipReader> _opened = [];

    public Target Target => target;

    public FlinkEngine Engine => (FlinkEngine)target.Engine;

    public IReadOnlyList<PackedFile> Files => files;

    public CancellationToken Cancellation => cancellation;

    /// <summary>The project file, or the zip.</summary>
    public required Location Location { get; init; }

    /// <summary>Null for a zip that was made by hand.</summary>
    public Project? Project { get; init; }

    public PropertyGroups Properties { get; set; } = new();

    /// <summary>False when nobody told us, so that the run options are a guess and the other groups unknown.</summary>
    public bool KnowsProperties { get; set; } = true;

    public PackedFile? Entry => PathsOf("python") is [var path, ..] ? Find(path) : null;

    /// <summary>For an entry script that was generated from a note.</summary>
    public SourceMap? EntryMap =>
        Project?.Results<GeneratedEntry>() is [{ SourceMap: { } map }, ..]
            ? SourceMap.Read(map)
            : null;

    public List<InstalledPackage> Packages =>
        field ??= Project is null
            ? InstalledPackage.FromRecords(this)
            : InstalledPackage.FromWheels(Project.Results<ResolvedWheel>(), files);

    /// <summary>What no installed package brought. A file that a build packs twice is here once.</summary>
    public List<PackedFile> OwnFiles => field ??= [.. files.Where(IsOwn).DistinctBy(PathOf)];

    public ApplicationCode Code => field ??= new(this);

    public ClassPath ClassPath => field ??= ClassPath.Open(this);

    public Factories Factories => field ??= new(ClassPath, Engine);

    public Advice Advice => new(target, Project is not null);

    private Dictionary<string, PackedFile> ByName =>
        field ??= files.DistinctBy(file => file.Name).ToDictionary(file => file.Name);

    private HashSet<string> InstalledNames =>
        field ??= [.. Packages.SelectMany(package => package.Files).Select(file => file.Name)];

    public PackedFile? Find(string name) => ByName.GetValueOrDefault(name);

    public bool HasFolder(string name) =>
        name is "" or "."
        || files.Any(file => file.Name.StartsWith(name + "/", StringComparison.Ordinal));

    public bool IsOwn(PackedFile file) =>
        Project is null ? !InstalledNames.Contains(file.Name) : file is DiskFile;

    /// <summary>The paths that a run option lists, as the zip spells them.</summary>
    public List<string> PathsOf(string runOption) =>
        [
            .. (Properties.Find(PropertyGroups.RunOptions, runOption)?.Value ?? "")
                .Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Select(path => runOption == "pyArchives" ? path.Split('#')[0] : path)
                .Select(path =>
                    (path.StartsWith("./", StringComparison.Ordinal) ? path[2..] : path).TrimEnd(
                        '/'
                    )
                ),
        ];

    /// <summary>The file as a diagnostic names it: on disk, or as a path through the archive that holds it.</summary>
    public string PathOf(PackedFile file) =>
        file is ArchivedFile archived ? $"{file.Origin}/{archived.Entry.Name}" : file.Origin;

    /// <summary>The file with a reader of its own, since a build writes the zip from the first one meanwhile.</summary>
    public PackedFile Detach(PackedFile file)
    {
        if (file is not ArchivedFile archived)
        {
            return file;
        }

        if (!_forks.TryGetValue(archived.Archive, out var fork))
        {
            _opened.Add(_forks[archived.Archive] = fork = archived.Archive.Fork());
        }

        return archived with
        {
            Archive = fork,
        };
    }

    public byte[] Read(PackedFile file) => Detach(file).Read();

    /// <summary>Null, and reported, when the file is no sound archive.</summary>
    public ZipReader? OpenArchive(PackedFile file)
    {
        try
        {
            _opened.Add(
                Detach(file) is ArchivedFile archived
                    ? archived.Archive.OpenNested(archived.Entry, cancellation)
                    : ZipReader.Open(file.Origin)
            );
            return _opened[^1];
        }
        catch (DiagnosticException exception)
        {
            log.Report(exception.Diagnostic);
            return null;
        }
    }

    public void Report(Diagnostic diagnostic) => log.Report(diagnostic);

    /// <summary>Reports a fault in the code: as a warning if that code may not run, and not at all if it does not.</summary>
    public void Report(Problem problem, Site site, string cause, string fix, bool isCertain = true)
    {
        if (site.MayRun)
        {
            var diagnostic = problem
                .At(site.Location, cause, fix)
                .CertainIf(isCertain && site.Reach == Reach.Surely);
            log.Report(site.Script.Map?.Translate(diagnostic) ?? diagnostic);
        }
    }

    public void Dispose() => _opened.ForEach(archive => archive.Dispose());
}
