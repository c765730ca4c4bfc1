using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Resolution.Python.Indexes;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>The packages of a project's indexes, wheelhouses and named files.</summary>
internal sealed class PackageProvider : IPackageProvider
{
    private readonly Memo<IReadOnlyList<Release>> _releases = new();
    private readonly Memo<ReleaseDetails> _details = new();
    private readonly Memo<Fetched> _built = new();
    private readonly ResolverInput _input;
    private readonly CancellationToken _cancellation;
    private readonly ExplicitFiles _explicit;
    private readonly PackageSources _sources;
    private readonly PackageFinder _finder;
    private readonly MetadataReader _metadata;
    private readonly SourceBuilder _builder;
    private readonly ReleasePicker _picker;

    private PackageProvider(ResolverInput input, CancellationToken cancellation)
    {
        var (request, policy, pins) = input;
        var tags = new WheelTags(request.Environment, request.Target.GlibcVersion);
        _input = input;
        _cancellation = cancellation;
        _explicit = new(request, policy);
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

    public static async Task<PackageProvider> OpenAsync(
        ResolverInput input,
        CancellationToken cancellation
    )
    {
        var provider = new PackageProvider(input, cancellation);
        await provider._explicit.CollectAsync(provider);
        return provider;
    }

    public Task<IReadOnlyList<Release>> ReleasesAsync(string name, Location location) =>
        _releases.GetAsync(name, () => ListAsync(name, location));

    public Task<ReleaseDetails> DetailsAsync(Release release, Location location) =>
        _details.GetAsync(release.ToString(), () => ReadAsync(release, location));

    public bool HasExplicitFiles(string name) => _explicit[name] is not null;

    public bool IsWorthPrefetching(Release release) =>
        release.File is { IsWheel: true } wheel && _metadata.IsWorthPrefetching(wheel);

    /// <summary>Where to get a file of the lock file, or null if no source has it.</summary>
    public async Task<PackageFile?> FindAsync(PinnedPackage pin, Location location) =>
        _explicit[pin.Name] is { } files
            ? files.FirstOrDefault(file => file.FileName == pin.File)
            : await _finder.FindAsync(pin.Name, pin.File, location);

    /// <summary>The file itself if it is a wheel, or else the wheel that pip makes of it.</summary>
    public Task<Fetched> WheelAsync(PackageFile file, Location location) =>
        file.IsWheel
            ? Store.FetchAsync(file, location)
            : _built.GetAsync(file.Url.AbsoluteUri, () => BuildAsync(file, location));

    private async Task<IReadOnlyList<Release>> ListAsync(string name, Location location)
    {
        if (_input.Policy.Owned(name) is { } owned)
        {
            return [new(name, owned, null)];
        }

        var files = _explicit[name] ?? await _finder.ListAsync(name, location);
        if (files is [{ IsDirect: true, IsWheel: false } source])
        {
            // Only building it tells its version.
            var built = await WheelAsync(source, location);
            var builtName = DistributionName.Parse(Path.GetFileName(built.Path))!;
            return [new(name, builtName.Version, source)];
        }

        var pinned = _input.ProjectVersions(name).Pin;
        var locked = _input.LockedVersion(name);
        var installed = _input.Policy.Installed(name);
        var releases = new List<Release>();
        var byVersion = files.GroupBy(file => file.Name!.Version);
        foreach (var ofVersion in byVersion.OrderBy(group => group.Key))
        {
            var version = ofVersion.Key;
            var isPinned = version == locked || version == pinned || version.Public == pinned;
            var release = _picker.Pick([.. ofVersion], isPinned);

            // The runtime's copy is better than one built here: it was compiled for the target.
            if (release.Unavailable is { LacksWheel: true } && version == installed)
            {
                release = release with { File = null, IsLastResort = true };
            }

            releases.Add(release);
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
        if (metadata.Mismatch(release.Name, release.Version) is { } mismatch)
        {
            return new(metadata, UnavailableReason.Invalid(mismatch));
        }

        var python = metadata.RequiresPython;
        var runs = python.AllowsPython(_input.Request.Environment.Python);
        return new(metadata, runs ? null : _picker.NeedsPython(python.ToString()));
    }

    private async Task<Fetched> BuildAsync(PackageFile source, Location location)
    {
        // Building runs the package's code, so its hash is checked first.
        var archive = await Store.FetchAsync(source, location);
        Hashes.Check(source, archive, location);
        return await _builder.BuildAsync(source, archive, location, _cancellation);
    }
}
