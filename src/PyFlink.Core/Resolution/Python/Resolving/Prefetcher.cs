using System.Collections.Concurrent;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>
/// Asks the catalog, in parallel, for what the resolver will probably want. A resolution then takes about one round trip for each
/// level of the graph, not for each package. A guess that fails is only heard of if the resolver asks the same.
/// </summary>
internal sealed class Prefetcher(Question question, ICatalog catalog)
{
    private const int LargestBatch = 50;

    private readonly ConcurrentDictionary<string, string> _guessed = new();
    private readonly ConcurrentQueue<Task> _running = new();

    /// <summary>Fetches the versions of a package, the details of the likeliest, and so on for what that requires.</summary>
    public void Follow(Requirement requirement, Location location)
    {
        var key = $"{requirement.Name} {string.Join(',', requirement.Extras)}";
        if (
            requirement.Url is null
            && question.Policy.IsBundled(requirement.Name)
            && _guessed.TryAdd(key, "")
        )
        {
            _running.Enqueue(FollowAsync(requirement, location));
        }
    }

    /// <summary>A package that has been tried many times will be tried more: fetches the versions before this one.</summary>
    public void Precede(Package package, int version)
    {
        if (package.Tried.Count is > 0 and var tried && tried % 10 == 0)
        {
            var older = package
                .Releases.Take(version)
                .Reverse()
                .Where(release => release.Obstacle is null && catalog.IsWorthPrefetching(release));
            foreach (var release in older.Take(Math.Min(tried, LargestBatch)))
            {
                _running.Enqueue(catalog.DetailsAsync(release, package.Location));
            }
        }
    }

    /// <summary>Waits, once the catalog's work has been cancelled, until none of it is left running.</summary>
    public async Task DrainAsync()
    {
        while (_running.TryDequeue(out var task))
        {
            await task.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task FollowAsync(Requirement requirement, Location location)
    {
        var name = requirement.Name;
        var versions = requirement
            .Versions.And(question.Stated(name))
            .And(question.Policy.Range(name) ?? SpecifierSet.Any);
        var releases = await catalog.ReleasesAsync(name, location);
        var fitting = releases
            .Where(release => release.Obstacle is null && versions.Contains(release.Version))
            .ToList();
        var locked = question.Locked(name);
        var likeliest = fitting.Find(release => release.Version == locked)
            ?? fitting.FindLast(release => !release.Version.IsPrerelease);
        if (
            likeliest is not null
            && catalog.IsWorthPrefetching(likeliest)
            && await catalog.DetailsAsync(likeliest, location)
                is { Metadata: { } metadata, Obstacle: null }
        )
        {
            foreach (
                var next in metadata.Readable(question.Request.Environment, requirement.Extras)
            )
            {
                Follow(next, location);
            }
        }
    }
}
