using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Resolution.Python;
using PyFlink.Core.Resolution.Python.Indexes;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Engines.Local.Toolchain;

/// <summary>Finds uv: in the cache, on the PATH, or as a wheel in the project's sources.</summary>
internal sealed class UvSource(BuildContext context, Action<string> say)
{
    // uv changes its behaviour with its minor version. Our commands have been run on these.
    private const string Oldest = "0.12";
    private const string TooNew = "0.14";
    private const string Range = $">={Oldest},<{TooNew}";

    private readonly CachedFolder _folder = CachedFolder.Of(
        context,
        "toolchain",
        "uv",
        $"{Oldest}-{TooNew}-{HostPlatform.Current}"
    );

    private Task<string?>? _program;

    /// <summary>Why there is no uv, as the end of a sentence.</summary>
    public string Lack { get; private set; } = "";

    private string Cached => Path.Combine(_folder.Path, HostPlatform.Program("uv"));

    /// <summary>The newest wheel in the range that runs on the host, or null.</summary>
    public static PackageFile? Choose(IEnumerable<PackageFile> files, HostPlatform host)
    {
        var range = SpecifierSet.Parse(Range);
        return files
            .Where(file => file is { Yanked: null, Name.Version.IsPrerelease: false })
            .Where(file => range.Contains(file.Name!.Version))
            .Select(file => (File: file, Rank: file.Name!.Platforms.Min(host.Rank)))
            .Where(wheel => wheel.Rank is not null)
            .OrderByDescending(wheel => wheel.File.Name!.Version)
            .ThenBy(wheel => wheel.Rank)
            .Select(wheel => wheel.File)
            .FirstOrDefault();
    }

    public async Task<Uv?> FindAsync(CancellationToken cancellation) =>
        await (_program ??= LocateAsync(cancellation)) is { } path ? new(context, path) : null;

    /// <summary>pip may get through where we cannot. A damaged wheel is another matter.</summary>
    private static bool IsLack(DiagnosticException exception) =>
        exception.Is(Problems.PackageNotFound)
        || (
            Problems.PythonDownloads.All.Any(exception.Is)
            && !exception.Is(Problems.PythonDownloads.ChecksumMismatch)
        );

    private async Task<string?> LocateAsync(CancellationToken cancellation)
    {
        if (_folder.IsComplete && File.Exists(Cached))
        {
            return Cached;
        }

        if (context.Machine.FindProgram("uv") is { } own && await ServesAsync(own, cancellation))
        {
            return own;
        }

        try
        {
            if (_folder.IsComplete && !File.Exists(Cached))
            {
                _folder.Invalidate();
            }

            await _folder.EnsureAsync(say, () => FetchAsync(cancellation), cancellation);
            return Cached;
        }
        catch (DiagnosticException exception) when (IsLack(exception))
        {
            Lack = exception.Diagnostic.Cause;
            return null;
        }
    }

    private async Task FetchAsync(CancellationToken cancellation)
    {
        var location = context.Project.Location;
        var sources = await ProjectSources.ReadAsync(context, cancellation);
        using var downloader = context.OpenDownloader(Problems.PythonDownloads);
        var finder = new PackageFinder(sources, downloader, cancellation);
        var wheel = Choose(await finder.ListAsync("uv", location), HostPlatform.Current)
            ?? throw Missing($"no wheel of uv{Range} for {HostPlatform.Current} is in {sources}.");

        say($"Fetching uv {wheel.Name!.Version} into '{_folder.Path}'.");
        var store = new PackageStore(sources, downloader, [], cancellation);
        using var zip = ZipReader.Open((await store.FetchAsync(wheel, location)).Path);
        var ending = ".data/scripts/" + Path.GetFileName(Cached);
        var program = zip.Entries.FirstOrDefault(entry =>
            entry.Name.EndsWith(ending, StringComparison.Ordinal)
        ) ?? throw Missing($"{wheel} holds no program.");
        RuntimeArchive.Extract(zip, program, Cached, executable: true, cancellation);
        if (!await ServesAsync(Cached, cancellation))
        {
            throw Missing($"the program in {wheel} does not run on this machine.");
        }

        DiagnosticException Missing(string reason) =>
            Problems.PackageNotFound.Exception(location, reason, "");
    }

    private async Task<bool> ServesAsync(string program, CancellationToken cancellation)
    {
        try
        {
            var uv = new ChildProcess(context.Machine, program, ["--version"]);
            var answer = await uv.RunAsync(cancellation);
            return answer.Output.Split(' ', '\n') is ["uv", var text, ..]
                && PackageVersion.Parse(text) is { } version
                && version >= PackageVersion.Parse(Oldest)!;
        }
        catch (DiagnosticException exception) when (exception.Is(Problems.MissingProgram))
        {
            return false;
        }
    }
}
