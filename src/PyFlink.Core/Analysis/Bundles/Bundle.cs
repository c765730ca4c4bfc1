using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Analysis.Bundles;

/// <summary>
/// What rules know of any platform's output, whether a build is about to write it or another tool
/// has. Each engine's subclass adds what its own rules need. It is for one thread.
/// </summary>
/// <param name="files">By their paths in the archive.</param>
internal abstract class Bundle(
    Target target,
    IReadOnlyList<PackedFile> files,
    DiagnosticLog log,
    CancellationToken cancellation
) : IDisposable
{
    private readonly Dictionary<ZipReader, ZipReader> _forks = [];
    private readonly List<ZipReader> _opened = [];

    public Target Target => target;

    public IReadOnlyList<PackedFile> Files => files;

    public DiagnosticLog Log => log;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Null for an archive that another tool made.</summary>
    public Project? Project { get; init; }

    /// <summary>Whether another thread may be reading its files, to write them.</summary>
    public bool IsBeingWritten { get; init; }

    /// <summary>Those that the application loads, opened when first needed.</summary>
    public abstract IReadOnlyList<LoadedJar> Jars { get; }

    /// <summary>Its packages, and whatever else may hold compiled code.</summary>
    public abstract IEnumerable<BundlePart> Parts { get; }

    /// <summary>The file with a reader that no other thread uses.</summary>
    public PackedFile Detach(PackedFile file)
    {
        var archived = IsBeingWritten ? file as ArchivedFile : null;
        if (archived is null || _opened.Contains(archived.Archive))
        {
            return file;
        }

        if (!_forks.TryGetValue(archived.Archive, out var fork))
        {
            fork = archived.Archive.Fork();
            _forks.Add(archived.Archive, fork);
            _opened.Add(fork);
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
            var reader = Detach(file) is ArchivedFile archived
                ? archived.Archive.OpenNested(archived.Entry, cancellation)
                : ZipReader.Open(file.Origin);
            _opened.Add(reader);
            return reader;
        }
        catch (DiagnosticException exception)
        {
            log.Report(exception.Diagnostic);
            return null;
        }
    }

    /// <param name="isCertain">A failure that is only likely is a warning.</param>
    public void Report(
        Problem problem,
        Location location,
        string cause,
        string fix,
        bool isCertain = true
    ) => log.Report(Grade(problem.At(location, cause, fix), isCertain));

    /// <summary>
    /// Reports a fault in a script: as a warning if that code may not run, and not at all if it
    /// does not.
    /// </summary>
    public void Report(Problem problem, Site site, string cause, string fix, bool isCertain = true)
    {
        if (site.MayRun)
        {
            var isReached = site.Reach == Reach.Surely;
            var diagnostic = Grade(problem.At(site.Location, cause, fix), isCertain && isReached);
            log.Report(site.Script.Map?.Translate(diagnostic) ?? diagnostic);
        }
    }

    public void Dispose() => _opened.ForEach(archive => archive.Dispose());

    private static Diagnostic Grade(Diagnostic diagnostic, bool isCertain) =>
        isCertain ? diagnostic : diagnostic with { Severity = Severity.Warning };
}
