using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Resolution.Python;
using PyFlink.Core.Resolution.Python.Resolving;

namespace PyFlink.Core.Resolution.Locking;

/// <summary>A package on disk: its entry in the lock file, and what later steps get.</summary>
internal sealed record RestoredWheel(PinnedPackage Pin, ResolvedWheel Wheel);

/// <summary>Brings the chosen files to disk, all at once, and verifies them.</summary>
internal sealed class WheelFetcher(
    ResolverInput input,
    PackageProvider provider,
    CancellationToken cancellation
)
{
    private readonly Downloader _downloader = input.Request.Downloader;

    /// <summary>Every needed name, with the nearest line of the project that leads to it.</summary>
    public static Dictionary<string, Location> Origins(
        RuntimePolicy policy,
        Func<string, IReadOnlyList<string>?> dependenciesOf
    )
    {
        var origins = new Dictionary<string, Location>();
        var names = new Queue<string>();
        void Reach(string name, Location origin)
        {
            if (origins.TryAdd(name, origin))
            {
                names.Enqueue(name);
            }
        }

        foreach (var root in policy.Requirements.Where(each => !each.IsConstraint))
        {
            Reach(root.Name, root.Location);
        }

        while (names.TryDequeue(out var parent))
        {
            foreach (var name in dependenciesOf(parent) ?? [])
            {
                Reach(name, origins[parent]);
            }
        }

        return origins;
    }

    public Task<List<RestoredWheel>> FetchAsync(List<ResolvedPackage> resolved)
    {
        var origins = Origins(input.Policy, name =>
            resolved.Find(each => each.Release.Name == name)?.Dependencies
        );
        return AllAsync(resolved, each => FetchAsync(each, origins[each.Release.Name]));
    }

    public Task<List<RestoredWheel>> FetchPinsAsync()
    {
        var origins = Origins(input.Policy, name =>
            input.Pins.FirstOrDefault(pin => pin.Name == name)?.Dependencies
        );
        return AllAsync(input.Pins, async pin =>
        {
            var location = origins[pin.Name];
            var release = new Release(pin.Name, pin.Version, await FindAsync(pin, location));
            return await FetchAsync(new(release, pin.Dependencies), location);
        });
    }

    private async Task<List<RestoredWheel>> AllAsync<T>(
        IEnumerable<T> packages,
        Func<T, Task<RestoredWheel>> fetch
    )
    {
        var running = packages.Select(package => Task.Run(() => fetch(package), cancellation));
        var wheels = await Task.WhenAll(running);
        return [.. wheels.OrderBy(wheel => wheel.Pin.Name, StringComparer.Ordinal)];
    }

    /// <summary>The cache comes first, so that a current lock file needs no request.</summary>
    private async Task<PackageFile> FindAsync(PinnedPackage pin, Location location) =>
        _downloader.FindCached(pin.Sha256, pin.File) is { } cached
            ? new(pin.Name, pin.File, Address.OfPath(cached))
            : await provider.FindAsync(pin, location)
                ?? throw Problems.PackageNotFound.Exception(
                    location,
                    $"{LockFile.FileName} pins '{pin.File}', "
                        + $"which was not found in {provider.Sources}.",
                    "Add the source that has it, or run `dotnet restore "
                        + "--force-evaluate` to choose among the files that there are."
                );

    private async Task<RestoredWheel> FetchAsync(ResolvedPackage package, Location location)
    {
        var (release, dependencies) = package;
        var (name, version, file) = (release.Name, release.Version, release.File!);
        var fetched = await provider.Store.FetchAsync(file, location);
        provider.Hashes.Check(file, fetched, location);
        var wheel = await provider.WheelAsync(file, location);
        _downloader.Cache.VerifyArchive(wheel.Path, wheel.Sha256, cancellation);

        var isDirect = input.Policy.Requirements.Any(each =>
            each.Name == name && !each.IsConstraint && !each.IsImplicit
        );
        var result = new ResolvedWheel(wheel.Path, name, version.ToString(), location)
        {
            Sha256 = wheel.Sha256,
            Dependencies = dependencies,
            Direct = isDirect,
        };
        return new(new(name, version, file.FileName, fetched.Sha256, dependencies), result);
    }
}
