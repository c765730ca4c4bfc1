using System.Collections.Concurrent;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Resolution.Maven.Repositories;

/// <summary>The <c>versioning</c> element of one repository's <c>maven-metadata.xml</c>.</summary>
internal sealed record Metadata(Endpoint Endpoint, Tag Versioning);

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
        var isMutable = artifact.Version.EndsWith("SNAPSHOT", StringComparison.Ordinal);
        var endpoints = Endpoints(chain, artifact.IsSnapshot);

        // Maven's own cache saves a download. It does not stand in for a folder, or for a snapshot
        // that may have changed.
        var firstRemote = endpoints.FindIndex(endpoint => endpoint.Root is { Url.IsFile: false });
        endpoints.Insert(isMutable || firstRemote < 0 ? endpoints.Count : firstRemote, _local);
        DiagnosticException? refusal = null;
        foreach (var endpoint in endpoints)
        {
            try
            {
                if (endpoint.Request(artifact.RepositoryPath) is not { } request)
                {
                    continue;
                }

                request = request with { IsMutable = isMutable, LockedSha256 = lockedSha256 };
                if (await FetchAsync(request, cancellation) is not { } file)
                {
                    continue;
                }

                if (endpoint == _local && artifact.IsOnClassPath)
                {
                    downloader.Cache.VerifyArchive(file.Path, file.Sha256, cancellation);
                }

                return file;
            }
            catch (DiagnosticException exception) when (MayTryNext(endpoint, exception))
            {
                refusal ??= IsBlocked(endpoint, exception) ? null : exception;
            }
        }

        return refusal is null ? null : throw refusal;
    }

    /// <summary>What each repository lists in a folder.</summary>
    public async Task<List<Metadata>> ListAsync(
        string folder,
        List<Endpoint> endpoints,
        CancellationToken cancellation
    )
    {
        var refusals = new ConcurrentDictionary<Endpoint, DiagnosticException>();
        async Task<Metadata?> ReadAsync(Endpoint endpoint)
        {
            try
            {
                if (endpoint.Request(folder + "/maven-metadata.xml") is not { } request)
                {
                    return null;
                }

                request = request with { IsMutable = true, HasChecksumFile = false };
                var file = await FetchAsync(request, cancellation);
                var versioning = file is null ? null : MavenXml.Read(file.Path)["versioning"];
                return versioning is null ? null : new(endpoint, versioning);
            }
            catch (DiagnosticException exception) when (MayTryNext(endpoint, exception))
            {
                refusals[endpoint] = exception;
                return null;
            }
        }

        var lists = (await Task.WhenAll(endpoints.Select(ReadAsync))).OfType<Metadata>().ToList();
        foreach (var endpoint in endpoints)
        {
            if (!refusals.TryGetValue(endpoint, out var refusal) || IsBlocked(endpoint, refusal))
            {
                continue;
            }

            if (lists.Count == 0)
            {
                throw refusal;
            }

            if (endpoint.IsConfigured)
            {
                context.Log.Report(
                    Problems.SkippedRepository.At(
                        context.Project.Location,
                        $"{refusal.Diagnostic.Cause} Versions that only it has "
                            + "were not considered.",
                        "State the version, if it matters."
                    )
                );
            }
        }

        return lists;
    }

    /// <param name="snapshots">Whether they are to serve snapshots or releases.</param>
    public List<Endpoint> Endpoints(RepositoryChain chain, bool snapshots)
    {
        Endpoint Create(Repository each) => Endpoint.Of(each, settings, context.Project.Folder);

        var serving = chain.Repositories.Where(each => snapshots ? each.Snapshots : each.Releases);
        var endpoints = serving.Select(each => _endpoints.GetOrAdd(each, Create));
        return [.. endpoints.DistinctBy(endpoint => endpoint.Description)];
    }

    /// <summary>A sentence for the message that something is missing.</summary>
    public string Tried(RepositoryChain chain, bool snapshots)
    {
        var tried = Endpoints(chain, snapshots).ConvertAll(endpoint => endpoint.Description);
        return tried.Count > 0
            ? $"Tried: {string.Join(", ", tried)}."
            : $"No repository serves {(snapshots ? "snapshots" : "releases")}.";
    }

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
    /// A failing repository of the user's stops the search: the next might have another file under
    /// the same name. Many answer 401 or 403 for a file that they lack, and old POMs name servers
    /// that are long gone.
    /// </summary>
    private static bool MayTryNext(Endpoint endpoint, DiagnosticException exception) =>
        !endpoint.IsConfigured
        || exception.Is(Faults.Unauthorized)
        || exception.Is(Faults.NotCached);

    /// <summary>Maven, too, passes over the plain-HTTP repositories of POMs.</summary>
    private bool IsBlocked(Endpoint endpoint, DiagnosticException exception)
    {
        var isOfflineHttp = downloader.IsOffline && endpoint.Root?.Url.Scheme == "http";
        return !endpoint.IsConfigured && (exception.Is(Faults.InsecureAddress) || isOfflineHttp);
    }

    private Task<Fetched?> FetchAsync(Download request, CancellationToken cancellation)
    {
        var isXml = Path.GetExtension(request.FileName) is ".pom" or ".xml";
        var limited = isXml ? request with { MaximumBytes = MavenXml.MaximumBytes } : request;
        var access = $"{request.Credentials is null} {request.AllowInsecure}";
        var key = $"{request.Url.AbsoluteUri} {request.LockedSha256} {access}";
        return _files.GetAsync(key, () => downloader.FetchVerifiedAsync(limited, cancellation));
    }
}
