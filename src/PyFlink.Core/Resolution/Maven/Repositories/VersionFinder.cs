using System.Collections.Concurrent;
using PyFlink.Core.Resolution.Maven.Versions;

namespace PyFlink.Core.Resolution.Maven.Repositories;

/// <summary>
/// Answers what changes with time: ranges, <c>LATEST</c>, <c>RELEASE</c> and snapshots. Each answer is noted as a pin. Given those
/// pins again, it answers as it did then, so a later resolution is the one that Maven would have made on that day.
/// </summary>
internal sealed class VersionFinder(
    RepositoryClient client,
    IReadOnlyDictionary<string, string> earlierPins
)
{
    private static readonly Comparer<MavenVersion> Order = Comparer<MavenVersion>.Create(
        MavenVersion.Compare
    );

    private readonly ConcurrentDictionary<string, string> _pins = new();

    public IReadOnlyDictionary<string, string> Pins => _pins;

    /// <summary>The versions that a request may mean, lowest first. A range's pin is its highest.</summary>
    public async Task<List<string>> ExpandAsync(
        Artifact request,
        RepositoryChain chain,
        CancellationToken cancellation
    )
    {
        var range = VersionRange.Parse(request.Version);
        if (range is null ? request.Version is not ("LATEST" or "RELEASE") : range.Only is not null)
        {
            return [range?.Only ?? request.Version];
        }

        RepositoryClient.RequireSafe(request with { Version = "0" });
        var key = $"{request.Name}:{request.Version}";
        var pin = earlierPins.GetValueOrDefault(key);
        if (range is null)
        {
            return [Note(key, pin ?? await FindNewestAsync(request, chain, cancellation))];
        }

        var listed = await ListAsync(request, chain, cancellation);
        var matches = listed.FindAll(range.Contains);
        if (
            pin is not null
            && matches.FindAll(version => MavenVersion.Compare(version, new(pin)) <= 0)
                is [_, ..] pinned
        )
        {
            matches = pinned;
        }

        Note(key, matches.Count > 0 ? matches[^1].Text : throw NoMatch(request, chain, listed));
        return matches.ConvertAll(version => version.Text);
    }

    /// <summary>A snapshot with the time stamp that its newest file has. Any other artifact is as it is.</summary>
    public async Task<Artifact> StampAsync(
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
        var stamped = earlierPins.GetValueOrDefault(key)
            ?? (
                await client.ListAsync(
                    $"{artifact.Folder}/{artifact.Version}",
                    client.Endpoints(chain, snapshots: true),
                    cancellation
                )
            )
                .SelectMany(listing => Builds(listing.Versioning, artifact))
                .MaxBy(build => build.Updated, StringComparer.Ordinal)
                ?.Version;
        return stamped is null ? artifact : artifact with { Version = Note(key, stamped) };
    }

    private static IEnumerable<Build> Builds(Tag versioning, Artifact artifact)
    {
        var files = versioning.List("snapshotVersions", "snapshotVersion").ToList();
        if (
            files.Count == 0
            && versioning["snapshot"] is { } old
            && old.Value("timestamp") is [_, ..] time
            && old.Value("buildNumber") is [_, ..] number
        )
        {
            return
            [
                new(
                    $"{artifact.Version[..^"SNAPSHOT".Length]}{time}-{number}",
                    versioning.Value("lastUpdated") ?? ""
                ),
            ];
        }

        return files
            .Where(file =>
                file.Value("extension") == artifact.Extension
                && (file.Value("classifier") ?? "") == artifact.Classifier
            )
            .Select(file => new Build(
                file.Value("value") ?? artifact.Version,
                file.Value("updated") ?? ""
            ));
    }

    private async Task<List<MavenVersion>> ListAsync(
        Artifact request,
        RepositoryChain chain,
        CancellationToken cancellation
    )
    {
        var (ofReleases, ofSnapshots) = (
            client.Endpoints(chain, snapshots: false),
            client.Endpoints(chain, snapshots: true)
        );
        return
        [
            .. (
                await client.ListAsync(
                    request.Folder,
                    [.. ofReleases.Union(ofSnapshots)],
                    cancellation
                )
            )
                .SelectMany(listing =>
                    listing
                        .Versioning.List("versions", "version")
                        .Select(tag => request with { Version = tag.Text })
                        .Where(listed =>
                            (listed.IsSnapshot ? ofSnapshots : ofReleases).Contains(
                                listing.Endpoint
                            )
                        )
                )
                .Distinct()
                .Select(listed => new MavenVersion(listed.Version))
                .Order(Order),
        ];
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
        var lists = (await client.ListAsync(request.Folder, endpoints, cancellation))
            .Select(listing => listing.Versioning)
            .OrderByDescending(
                versioning => versioning.Value("lastUpdated"),
                StringComparer.Ordinal
            )
            .ToList();
        string? Newest(string name) =>
            lists
                .Select(versioning => versioning.Value(name))
                .FirstOrDefault(version => version is [_, ..]);

        return (isLatest ? Newest("latest") : null)
            ?? Newest("release")
            ?? throw NoMatch(request, chain, []);
    }

    /// <summary>Paths with different repositories may give different answers. The highest covers them all.</summary>
    private string Note(string key, string version)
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
    ) =>
        Problems.NoMatchingMavenVersion.Exception(
            null,
            $"No version of {request.Name} matches {request.Version}. "
                + (
                    listed.Count == 0
                        ? "None is listed."
                        : $"The newest are {Wording.List(listed.TakeLast(5).Select(version => version.Text))}."
                )
                + "\n"
                + client.Tried(chain, snapshots: false),
            "State a version that exists, or add the MavenRepository that has it."
        );

    private sealed record Build(string Version, string Updated);
}
