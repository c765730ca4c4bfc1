using System.Collections.Concurrent;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>
/// Asks the provider, in parallel, for what the resolver will probably want. A resolution then
/// takes about one round trip for each level of the graph, not for each package. A guess that fails
/// is only heard of if the resolver asks the same.
/// </summary>
internal sealed class Prefetcher(ResolverInput input, IPackageProvider provider)
{
    private const int TriesPerBatch = 10;
    private const int LargestBatch = 50;

    private readonly ConcurrentDictionary<string, string> _guessed = new();
    private readonly ConcurrentQueue<Task> _running = new();

    /// <summary>Fetches a package's versions, the likeliest one's details, and so on.</summary>
    public void Prefetch(Requirement requirement, Location location)
    {
        var key = $"{requirement.Name} {string.Join(',', requirement.Extras)}";
        var isFromIndex = requirement.Url is null && input.Policy.IsBundled(requirement.Name);
        if (isFromIndex && _guessed.TryAdd(key, ""))
        {
            _running.Enqueue(PrefetchAsync(requirement, location));
        }
    }

    /// <summary>A package that has been tried many times will be tried more.</summary>
    public void PrefetchOlder(Package package, int version)
    {
        var tried = package.Tried.Count;
        if (tried == 0 || tried % TriesPerBatch != 0)
        {
            return;
        }

        var older = package
            .Releases.Take(version)
            .Reverse()
            .Where(release => release.Unavailable is null && provider.IsWorthPrefetching(release));
        foreach (var release in older.Take(Math.Min(tried, LargestBatch)))
        {
            _running.Enqueue(provider.DetailsAsync(release, package.Location));
        }
    }

    /// <summary>Waits, once the provider is cancelled, until all its work has ended.</summary>
    public async Task DrainAsync()
    {
        while (_running.TryDequeue(out var task))
        {
            await task.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task PrefetchAsync(Requirement requirement, Location location)
    {
        var name = requirement.Name;
        var versions = requirement
            .Versions.And(input.ProjectVersions(name))
            .And(input.Policy.Range(name) ?? SpecifierSet.Any);
        var releases = await provider.ReleasesAsync(name, location);
        var fitting = releases
            .Where(release => release.Unavailable is null && versions.Contains(release.Version))
            .ToList();
        var locked = input.LockedVersion(name);
        var likeliest = fitting.Find(release => release.Version == locked)
            ?? fitting.FindLast(release => !release.Version.IsPrerelease);
        if (likeliest is null || !provider.IsWorthPrefetching(likeliest))
        {
            return;
        }

        var details = await provider.DetailsAsync(likeliest, location);
        foreach (var next in details.Requirements(input.Request.Environment, requirement.Extras))
        {
            Prefetch(next, location);
        }
    }
}
