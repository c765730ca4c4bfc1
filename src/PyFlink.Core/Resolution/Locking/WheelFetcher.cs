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
    Question question,
    Catalog catalog,
    CancellationToken cancellation
)
{
    private readonly Downloader _downloader = question.Request.Downloader;

    /// <summary>Every name that the project needs, with the line of the nearest requirement that leads to it.</summary>
    public static Dictionary<string, Location> Origins(
        RuntimePolicy policy,
        Func<string, IReadOnlyList<string>?> dependenciesOf
    )
    {
        var origins = new Dictionary<string, Location>();
        var roots = policy.Requirements.Where(each => !each.IsConstraint);
        var names = roots
            .Where(root => origins.TryAdd(root.Name, root.Location))
            .Select(root => root.Name)
            .ToList();
        for (var i = 0; i < names.Count; i++)
        {
            var origin = origins[names[i]];
            names.AddRange(
                dependenciesOf(names[i])?.Where(name => origins.TryAdd(name, origin)) ?? []
            );
        }

        return origins;
    }

    public Task<List<RestoredWheel>> FetchAsync(List<Resolved> resolved)
    {
        var origins = Origins(question.Policy, name =>
            resolved.Find(each => each.Release.Name == name)?.Dependencies
        );
        return AllAsync(resolved, each => FetchAsync(each, origins[each.Release.Name]));
    }

    public Task<List<RestoredWheel>> FetchPinsAsync()
    {
        var origins = Origins(question.Policy, name =>
            question.Pins.FirstOrDefault(pin => pin.Name == name)?.Dependencies
        );
        return AllAsync(question.Pins, async pin =>
        {
            var release = new Release(
                pin.Name,
                pin.Version,
                await FindAsync(pin, origins[pin.Name])
            );
            return await FetchAsync(new(release, pin.Dependencies), origins[pin.Name]);
        });
    }

    private async Task<List<RestoredWheel>> AllAsync<T>(
        IEnumerable<T> packages,
        Func<T, Task<RestoredWheel>> fetch
    )
    {
        var wheels = await Task.WhenAll(
            packages.Select(package => Task.Run(() => fetch(package), cancellation))
        );
        return [.. wheels.OrderBy(wheel => wheel.Pin.Name, StringComparer.Ordinal)];
    }

    /// <summary>The cache comes first, so that a current lock file needs no request.</summary>
    private async Task<PackageFile> FindAsync(PinnedPackage pin, Location location) =>
        _downloader.FindCached(pin.Sha256, pin.File) is { } cached
            ? new(pin.Name, pin.File, Address.OfPath(cached))
            : await catalog.FindAsync(pin, location)
                ?? throw Problems.PackageNotFound.Exception(
                    location,
                    $"{LockFile.FileName} pins '{pin.File}', which was not found in {catalog.Sources}.",
                    "Add the source that has it, or run `dotnet restore --force-evaluate` to choose among the files that there are."
                );

    private async Task<RestoredWheel> FetchAsync(Resolved package, Location location)
    {
        var ((name, version, file), dependencies) = package;
        var fetched = await catalog.Store.FetchAsync(file!, location);
        catalog.Hashes.Check(file!, fetched, location);
        var wheel = await catalog.WheelAsync(file!, location);
        _downloader.Cache.VerifyArchive(wheel.Path, wheel.Sha256, cancellation);

        var isDirect = question.Policy.Requirements.Any(each =>
            each.Name == name && !each.IsConstraint && !each.IsImplicit
        );
        var result = new ResolvedWheel(wheel.Path, name, version.ToString(), location)
        {
            Sha256 = wheel.Sha256,
            Dependencies = dependencies,
            Direct = isDirect,
        };
        return new(new(name, version, file!.FileName, fetched.Sha256, dependencies), result);
    }
}
