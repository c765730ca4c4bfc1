using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Engines.Local.Toolchain;

/// <summary>The Java runtimes that have been fetched into the cache, one for a release.</summary>
/// <param name="suitable">The releases that will do, the service's first.</param>
internal sealed class JavaStore(
    BuildContext context,
    IReadOnlyList<int> suitable,
    Action<string> say
)
{
    private static readonly int[] LongTermReleases = [8, 11, 17, 21, 25];

    private readonly JavaProbe _probe = new(context, suitable);

    private IEnumerable<int> Releases =>
        suitable.Intersect(LongTermReleases).Prepend(suitable[0]).Distinct();

    public async Task<LocalJava?> FindAsync(CancellationToken cancellation)
    {
        foreach (var folder in Releases.Select(FolderOf).Where(folder => folder.IsComplete))
        {
            if (await DescribeAsync(folder, cancellation) is { } java)
            {
                return java;
            }

            folder.Invalidate();
        }

        return null;
    }

    /// <summary>Fetches the first release that is offered for this machine.</summary>
    public async Task<LocalJava> FetchAsync(CancellationToken cancellation)
    {
        using var adoptium = new Adoptium(context, HostPlatform.Current);
        try
        {
            foreach (var release in Releases)
            {
                if (await adoptium.FindAsync(release, cancellation) is { } offer)
                {
                    return await InstallAsync(adoptium, offer, FolderOf(release), cancellation);
                }

                say($"Java {release} is not offered for {HostPlatform.Current}.");
            }
        }
        catch (DiagnosticException exception) when (Adoptium.IsDownloadFailure(exception))
        {
            throw Failure(exception.Diagnostic.Cause, exception.Diagnostic.Fix + " ");
        }

        var releases = Wording.List(Releases.Select(release => $"{release}"), "or");
        throw Failure($"{adoptium} offers no Java {releases} for {HostPlatform.Current}.");
    }

    private async Task<LocalJava> InstallAsync(
        Adoptium adoptium,
        JavaOffer offer,
        CachedFolder folder,
        CancellationToken cancellation
    )
    {
        await folder.EnsureAsync(
            say,
            async () =>
            {
                say($"Fetching Eclipse Temurin {offer.Name} from {offer.Download}.");
                var progress = new DownloadProgress(say);
                var download = offer.Download with { OnProgress = progress.Report };
                var archive = await adoptium.FetchAsync(download, cancellation)
                    ?? throw Failure($"There is no file at {download}.");
                RuntimeArchive.Unpack(archive.Path, folder.Path, cancellation);
                _ = await DescribeAsync(folder, cancellation)
                    ?? throw Failure(
                        $"{download} holds no suitable Java that runs on this machine."
                    );
                say($"Fetched Eclipse Temurin {offer.Name} into '{folder.Path}'.");
            },
            cancellation
        );
        return await DescribeAsync(folder, cancellation)
            ?? throw Failure($"The Java in '{folder.Path}' does not run.");
    }

    /// <summary>An archive has one top folder. On macOS that is a bundle.</summary>
    private async Task<LocalJava?> DescribeAsync(
        CachedFolder folder,
        CancellationToken cancellation
    )
    {
        var program = Directory
            .GetDirectories(folder.Path)
            .SelectMany(top => new[] { top, Path.Combine(top, "Contents", "Home") })
            .Select(LocalJava.PathIn)
            .FirstOrDefault(File.Exists);
        var java = program is null ? null : await _probe.DescribeAsync(program, cancellation);
        return java is not null && suitable.Contains(java.Release) ? java : null;
    }

    private CachedFolder FolderOf(int release) =>
        CachedFolder.Of(context, "toolchain", "java", $"{release}-{HostPlatform.Current}");

    private DiagnosticException Failure(string cause, string remedy = "") =>
        Problems.JavaNotFetched.Exception(
            null,
            $"Java cannot be fetched: {cause}",
            $"{remedy}JavaDownloadMirror names another source. Or install Java {suitable[0]}, "
                + "and point JAVA_HOME at it."
        );
}
