using System.Collections.Concurrent;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Resolution.Maven.Repositories;

/// <summary>The <c>versioning</c> element of one repository's <c>maven-metadata.xml</c>.</summary>
internal sealed record Listing(Endpoint Endpoint, Tag Versioning);

/// <summary>Looks for a file along a chain of repositories.</summary>
internal sealed class RepositoryClient(
    BuildContext context,
    MavenSettings settings,
    Downloader downloader
)
{
    private static readonly DownloadProblems Faults = Problems.MavenDownloads;

    private readonly ConcurrentDictionary<Repository, Endpoint> _endpoints = new();
    private readonly Memo<Fetched?> _files = new();
    private readonly Endpoint _local = new(
        new(Address.OfPath(settings.LocalRepository)) { HasChecksumFile = true },
        false,
        ""
    );

    /// <summary>The project's own repositories, which start every chain.</summary>
    public RepositoryChain Configured { get; } = RepositoryChain.Of(context.Project, settings);

    /// <param name="artifact">With the version that its file name has.</param>
    /// <returns>Null when every repository says that it has no such file.</returns>
    public async Task<Fetched?> FindAsync(
        Artifact artifact,
        RepositoryChain chain,
        string? lockedSha256,
        CancellationToken cancellation
    )
    {
        RequireSafe(artifact);
        var changes = artifact.Version.EndsWith("SNAPSHOT", StringComparison.Ordinal);
        var endpoints = Endpoints(chain, artifact.IsSnapshot);

        // Maven's own cache saves a download. It does not stand in for a folder, or for a snapshot that may have changed.
        var localPlace = changes
            ? -1
            : endpoints.FindIndex(endpoint => endpoint.Root is { Url.IsFile: false });
        endpoints.Insert(localPlace < 0 ? endpoints.Count : localPlace, _local);
        DiagnosticException? refusal = null;
        foreach (var endpoint in endpoints)
        {
            try
            {
                if (
                    endpoint.Request(artifact.RepositoryPath) is { } request
                    && await FetchAsync(
                        request with
                        {
                            IsMutable = changes,
                            LockedSha256 = lockedSha256,
                        },
                        cancellation
                    )
                        is { } file
                )
                {
                    if (endpoint == _local && artifact.IsOnClassPath)
                    {
                        downloader.Cache.VerifyArchive(file.Path, file.Sha256, cancellation);
                    }

                    return file;
                }
            }
            catch (DiagnosticException exception) when (MayTryNext(endpoint, exception))
            {
                refusal ??= IsBlocked(endpoint, exception) ? null : exception;
            }
        }

        return refusal is null ? null : throw refusal;
    }

    /// <summary>What each repository lists in a folder.</summary>
    public async Task<List<Listing>> ListAsync(
        string folder,
        List<Endpoint> endpoints,
        CancellationToken cancellation
    )
    {
        var refusals = new ConcurrentDictionary<Endpoint, DiagnosticException>();
        async Task<Listing?> ReadAsync(Endpoint endpoint)
        {
            try
            {
                return
                    endpoint.Request(folder + "/maven-metadata.xml") is { } request
                    && await FetchAsync(
                        request with
                        {
                            IsMutable = true,
                            HasChecksumFile = false,
                        },
                        cancellation
                    )
                        is { } file
                    && MavenXml.Read(file.Path)["versioning"] is { } versioning
                    ? new(endpoint, versioning)
                    : null;
            }
            catch (DiagnosticException exception) when (MayTryNext(endpoint, exception))
            {
                refusals[endpoint] = exception;
                return null;
            }
        }

        var lists = (await Task.WhenAll(endpoints.Select(ReadAsync))).OfType<Listing>().ToList();
        foreach (
            var endpoint in endpoints.Where(each =>
                refusals.TryGetValue(each, out var refusal) && !IsBlocked(each, refusal)
            )
        )
        {
            if (lists.Count == 0)
            {
                throw refusals[endpoint];
            }

            if (endpoint.IsConfigured)
            {
                context.Log.Report(
                    Problems.SkippedRepository.At(
                        context.Project.Location,
                        $"{refusals[endpoint].Diagnostic.Cause} Versions that only it has were not considered.",
                        "State the version, if it matters."
                    )
                );
            }
        }

        return lists;
    }

    /// <param name="snapshots">Whether they are to serve snapshots or releases.</param>
    public List<Endpoint> Endpoints(RepositoryChain chain, bool snapshots) =>
        [
            .. chain
                .Repositories.Where(repository =>
                    snapshots ? repository.Snapshots : repository.Releases
                )
                .Select(repository =>
                    _endpoints.GetOrAdd(repository, each =>
                        Endpoint.Of(each, settings, context.Project.Folder)
                    )
                )
                .DistinctBy(endpoint => endpoint.Description),
        ];

    /// <summary>A sentence for the message that something is missing.</summary>
    public string Tried(RepositoryChain chain, bool snapshots) =>
        Endpoints(chain, snapshots) is [_, ..] endpoints
            ? "Tried: "
                + string.Join(", ", endpoints.Select(endpoint => endpoint.Description))
                + "."
            : $"No repository serves {(snapshots ? "snapshots" : "releases")}.";

    public static void RequireSafe(Artifact artifact)
    {
        if (!artifact.IsSafe)
        {
            throw Problems.InvalidCoordinates.Exception(
                null,
                $"'{artifact}' cannot be the name of a file in a repository.",
                "Correct the coordinates, or exclude the artifact."
            );
        }
    }

    /// <summary>
    /// A failing repository of the user's stops the search: the next might have another file under the same name. Many answer
    /// 401 or 403 for a file that they lack, and old POMs name servers that are long gone.
    /// </summary>
    private static bool MayTryNext(Endpoint endpoint, DiagnosticException exception) =>
        !endpoint.IsConfigured
        || exception.Is(Faults.Unauthorized)
        || exception.Is(Faults.NotCached);

    /// <summary>Maven, too, passes over the plain-HTTP repositories of POMs.</summary>
    private bool IsBlocked(Endpoint endpoint, DiagnosticException exception) =>
        !endpoint.IsConfigured
        && (
            exception.Is(Faults.InsecureAddress)
            || (downloader.IsOffline && endpoint.Root?.Url.Scheme == "http")
        );

    private Task<Fetched?> FetchAsync(Download request, CancellationToken cancellation)
    {
        var limited = Path.GetExtension(request.FileName) is ".pom" or ".xml"
            ? request with
            {
                MaximumBytes = MavenXml.MaximumBytes,
            }
            : request;
        var key =
            $"{request.Url.AbsoluteUri} {request.LockedSha256} {request.Credentials is null} {request.AllowInsecure}";
        return _files.GetAsync(key, () => downloader.FetchVerifiedAsync(limited, cancellation));
    }
}
