using System.Collections.Concurrent;
using PyFlink.Core.Resolution.Maven.Versions;

namespace PyFlink.Core.Resolution.Maven.Repositories;

/// <summary>
/// Answers what changes with time: ranges, <c>LATEST</c>, <c>RELEASE</c> and snapshots. Each answer
/// is noted as a pin. Given those pins again, it answers as it did then, so a later resolution is
/// the one that Maven would have made on that day.
/// </summary>
internal sealed class VersionResolver(
    RepositoryClient client,
    IReadOnlyDictionary<string, string> earlierPins
)
{
    private static readonly Comparer<MavenVersion> Order = Comparer<MavenVersion>.Create(
        MavenVersion.Compare
    );

    private readonly ConcurrentDictionary<string, string> _pins = new();

    public IReadOnlyDictionary<string, string> Pins => _pins;

    /// <summary>The versions that a request may mean, lowest first. The last is pinned.</summary>
    public async Task<List<string>> ResolveRangeAsync(
        Artifact request,
        RepositoryChain chain,
        CancellationToken cancellation
    )
    {
        var range = VersionRange.Parse(request.Version);
        if (range?.Only is { } only)
        {
            return [only];
        }

        if (range is null && request.Version is not ("LATEST" or "RELEASE"))
        {
            return [request.Version];
        }

        RepositoryClient.RequireSafe(request with { Version = "0" });
        var key = $"{request.Name}:{request.Version}";
        var pin = earlierPins.GetValueOrDefault(key);
        if (range is null)
        {
            return [Pin(key, pin ?? await FindNewestAsync(request, chain, cancellation))];
        }

        var listed = await ListAsync(request, chain, cancellation);
        var matches = listed.FindAll(range.Contains);
        if (matches.Count == 0)
        {
            throw NoMatch(request, chain, listed);
        }

        if (pin is not null)
        {
            var pinned = matches.FindAll(version => MavenVersion.Compare(version, new(pin)) <= 0);
            matches = pinned.Count > 0 ? pinned : matches;
        }

        Pin(key, matches[^1].Text);
        return matches.ConvertAll(version => version.Text);
    }

    /// <summary>Gives a snapshot the time stamp of its newest file.</summary>
    public async Task<Artifact> ResolveSnapshotAsync(
        Artifact artifact,
        RepositoryChain chain,
        CancellationToken cancellation
    )
    {
        if (!artifact.Version.EndsWith("SNAPSHOT", StringComparison.Ordinal))
        {
            return artifact;
        }

        RepositoryClient.RequireSafe(artifact);
        var key = artifact.ToString();
        if (!earlierPins.TryGetValue(key, out var stamped))
        {
            var folder = $"{artifact.Folder}/{artifact.Version}";
            var endpoints = client.Endpoints(chain, snapshots: true);
            var listings = await client.ListAsync(folder, endpoints, cancellation);
            var builds = listings.SelectMany(listing => Builds(listing.Versioning, artifact));
            stamped = builds.MaxBy(build => build.Updated, StringComparer.Ordinal)?.Version;
        }

        return stamped is null ? artifact : artifact with { Version = Pin(key, stamped) };
    }

    private static IEnumerable<Build> Builds(Tag versioning, Artifact artifact)
    {
        var files = versioning.List("snapshotVersions", "snapshotVersion").ToList();
        var time = versioning["snapshot"]?.Value("timestamp");
        var number = versioning["snapshot"]?.Value("buildNumber");
        if (files.Count == 0 && time is [_, ..] && number is [_, ..])
        {
            // Maven 2 lists no files, but only the latest build.
            var version = $"{artifact.Version[..^"SNAPSHOT".Length]}{time}-{number}";
            return [new(version, versioning.Value("lastUpdated") ?? "")];
        }

        bool IsWanted(Tag file) =>
            file.Value("extension") == artifact.Extension
            && (file.Value("classifier") ?? "") == artifact.Classifier;
        Build Read(Tag file) =>
            new(file.Value("value") ?? artifact.Version, file.Value("updated") ?? "");

        return files.Where(IsWanted).Select(Read);
    }

    private async Task<List<MavenVersion>> ListAsync(
        Artifact request,
        RepositoryChain chain,
        CancellationToken cancellation
    )
    {
        var ofReleases = client.Endpoints(chain, snapshots: false);
        var ofSnapshots = client.Endpoints(chain, snapshots: true);
        var endpoints = ofReleases.Union(ofSnapshots).ToList();
        var versions = new List<string>();
        foreach (var listing in await client.ListAsync(request.Folder, endpoints, cancellation))
        {
            foreach (var tag in listing.Versioning.List("versions", "version"))
            {
                var listed = request with { Version = tag.Text };
                var serving = listed.IsSnapshot ? ofSnapshots : ofReleases;
                if (serving.Contains(listing.Endpoint))
                {
                    versions.Add(tag.Text);
                }
            }
        }

        return [.. versions.Distinct().Select(text => new MavenVersion(text)).Order(Order)];
    }

    private async Task<string> FindNewestAsync(
        Artifact request,
        RepositoryChain chain,
        CancellationToken cancellation
    )
    {
        var isLatest = request.Version == "LATEST";
        var endpoints = client
            .Endpoints(chain, snapshots: false)
            .Union(isLatest ? client.Endpoints(chain, snapshots: true) : [])
            .ToList();
        var listings = await client.ListAsync(request.Folder, endpoints, cancellation);
        var newestFirst = listings
            .Select(listing => listing.Versioning)
            .OrderByDescending(each => each.Value("lastUpdated"), StringComparer.Ordinal);
        string? Newest(string name) =>
            newestFirst.Select(each => each.Value(name)).FirstOrDefault(text => text is [_, ..]);

        return (isLatest ? Newest("latest") : null)
            ?? Newest("release")
            ?? throw NoMatch(request, chain, []);
    }

    /// <summary>Different repositories may give different answers. The highest is kept.</summary>
    private string Pin(string key, string version)
    {
        _pins.AddOrUpdate(key, version, (_, other) =>
            MavenVersion.Compare(new(other), new(version)) > 0 ? other : version
        );
        return version;
    }

    private DiagnosticException NoMatch(
        Artifact request,
        RepositoryChain chain,
        List<MavenVersion> listed
    )
    {
        var newest = listed.TakeLast(5).Select(version => version.Text);
        var known =
            listed.Count == 0 ? "None is listed." : $"The newest are {Wording.List(newest)}.";
        var tried = client.Tried(chain, snapshots: false);
        return Problems.NoMatchingMavenVersion.Exception(
            null,
            $"No version of {request.Name} matches {request.Version}. {known}\n{tried}",
            "State a version that exists, or add the MavenRepository that has it."
        );
    }

    private sealed record Build(string Version, string Updated);
}
