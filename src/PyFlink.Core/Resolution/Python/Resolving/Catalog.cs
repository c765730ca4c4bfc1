using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Resolution.Python.Indexes;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>The packages of a project's indexes, wheelhouses and named files.</summary>
internal sealed class Catalog : ICatalog
{
    private readonly Memo<IReadOnlyList<Release>> _releases = new();
    private readonly Memo<ReleaseDetails> _details = new();
    private readonly Memo<Fetched> _built = new();
    private readonly Question _question;
    private readonly CancellationToken _cancellation;
    private readonly NamedFiles _named;
    private readonly PackageSources _sources;
    private readonly PackageFinder _finder;
    private readonly MetadataReader _metadata;
    private readonly SourceBuilder _builder;
    private readonly ReleasePicker _picker;

    private Catalog(Question question, CancellationToken cancellation)
    {
        var (request, policy, pins) = _question = question;
        var tags = new WheelTags(request.Environment, request.Target.GlibcVersion);
        _cancellation = cancellation;
        _named = new(request, policy);
        _sources = PackageSources.Read(request.Context, request.Options);
        _finder = new(_sources, request.Downloader, cancellation);
        Store = new(_sources, request.Downloader, pins, cancellation);
        Hashes = new(request);
        _metadata = new(Store, request.Downloader, cancellation);
        _builder = new(request.Context.Machine, _sources, request.Downloader, tags);
        _picker = new(tags, request.Options, Hashes.IsKnownToMatch);
    }

    public PackageStore Store { get; }

    public HashRule Hashes { get; }

    public string Sources => _sources.ToString();

    public static async Task<Catalog> OpenAsync(Question question, CancellationToken cancellation)
    {
        var catalog = new Catalog(question, cancellation);
        await catalog._named.CollectAsync(catalog);
        return catalog;
    }

    public Task<IReadOnlyList<Release>> ReleasesAsync(string name, Location location) =>
        _releases.GetAsync(name, () => ListAsync(name, location));

    public Task<ReleaseDetails> DetailsAsync(Release release, Location location) =>
        _details.GetAsync(release.ToString(), () => ReadAsync(release, location));

    public bool IsNamed(string name) => _named[name] is not null;

    public bool IsWorthPrefetching(Release release) =>
        release.File is { IsWheel: true } wheel && _metadata.IsWorthPrefetching(wheel);

    /// <summary>Where to get a file that the lock file names, or null when no source has it any more.</summary>
    public async Task<PackageFile?> FindAsync(PinnedPackage pin, Location location) =>
        _named[pin.Name] is { } named
            ? named.FirstOrDefault(file => file.FileName == pin.File)
            : await _finder.FindAsync(pin.Name, pin.File, location);

    /// <summary>The file itself if it is a wheel, and otherwise the wheel that pip makes of it.</summary>
    public Task<Fetched> WheelAsync(PackageFile file, Location location) =>
        file.IsWheel
            ? Store.FetchAsync(file, location)
            : _built.GetAsync(file.Url.AbsoluteUri, () => BuildAsync(file, location));

    private async Task<IReadOnlyList<Release>> ListAsync(string name, Location location)
    {
        if (_question.Policy.Owned(name) is { } owned)
        {
            return [new(name, owned, null)];
        }

        var files = _named[name] ?? await _finder.ListAsync(name, location);
        if (files is [{ IsDirect: true, IsWheel: false } source])
        {
            // Only building it tells its version.
            var built = await WheelAsync(source, location);
            return
            [
                new(name, DistributionName.Parse(Path.GetFileName(built.Path))!.Version, source),
            ];
        }

        var (pinned, locked, installed) = (
            _question.Stated(name).Pin,
            _question.Locked(name),
            _question.Policy.Installed(name)
        );
        var releases = new List<Release>();
        foreach (
            var ofVersion in files.GroupBy(file => file.Name!.Version).OrderBy(group => group.Key)
        )
        {
            var version = ofVersion.Key;
            var release = _picker.Pick(
                [.. ofVersion],
                isPinned: version == locked || version == pinned || version.Public == pinned
            );

            // The runtime's copy is better than one built here: it was compiled for the target.
            var runtimeHasIt =
                release.Obstacle is { IsForWantOfWheel: true } && version == installed;
            releases.Add(
                runtimeHasIt ? release with { File = null, IsLastResort = true } : release
            );
        }

        return releases;
    }

    private async Task<ReleaseDetails> ReadAsync(Release release, Location location)
    {
        if (release.File is not { } file)
        {
            return new(null);
        }

        var metadata = file.IsWheel
            ? await _metadata.ReadAsync(file, location)
            : MetadataReader.ReadLocal((await WheelAsync(file, location)).Path, location);
        var python = metadata.RequiresPython;
        return metadata.Disagreement(release.Name, release.Version) is { } disagreement
                ? new(metadata, Obstacle.Invalid(disagreement))
            : python.AllowsPython(_question.Request.Environment.Python) ? new(metadata)
            : new(metadata, _picker.NeedsPython(python.ToString()));
    }

    private async Task<Fetched> BuildAsync(PackageFile source, Location location)
    {
        // Building runs the package's code, so its hash is checked first.
        var archive = await Store.FetchAsync(source, location);
        Hashes.Check(source, archive, location);
        return await _builder.BuildAsync(source, archive, location, _cancellation);
    }
}
