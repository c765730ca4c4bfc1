using System.Collections.Concurrent;
using Polly;

namespace PyFlink.Core.Foundation.Downloads;

/// <param name="Timeout">How long a server may stay silent.</param>
/// <param name="AllowInsecure">Whether plain HTTP may go beyond this machine.</param>
internal sealed record DownloadSettings(TimeSpan Timeout, bool IsOffline, bool AllowInsecure);

/// <summary>
/// Fetches files for both ecosystems. It is safe to ask for any number at once. Null always means that the file is not there:
/// every other failure is one of <see cref="DownloadProblems"/>, which a caller with another source to try may catch.
/// </summary>
internal sealed class Downloader : IDisposable
{
    private const int ParallelRequests = 32;

    private readonly DownloadProblems _problems;
    private readonly Integrity _integrity;
    private readonly bool _allowInsecure;
    private readonly SemaphoreSlim _slots = new(ParallelRequests);
    private readonly Lazy<HttpSession> _http;
    private readonly Lazy<Transfer> _transfer;

    /// <summary>
    /// Hosts that have used up a request's attempts get one attempt from then on, so that a dead one fails the build soon.
    /// </summary>
    private readonly ConcurrentDictionary<string, string> _failingHosts = new();

    public Downloader(
        Machine machine,
        FileCache cache,
        DownloadSettings settings,
        DownloadProblems problems
    )
    {
        (_problems, Cache) = (problems, cache);
        (IsOffline, _allowInsecure) = (settings.IsOffline, settings.AllowInsecure);
        _integrity = new(problems);
        _http = new(() => new(machine, problems, settings.Timeout));
        _transfer = new(() => new(_http.Value, Cache, _integrity, problems));
    }

    public FileCache Cache { get; }

    public bool IsOffline { get; }

    /// <summary>The path of a cached file with this hash and name, checked against damage.</summary>
    public string? FindCached(string sha256, string name) => Cache.Find(sha256, name);

    /// <summary>A local file is used in place. Offline, a URL that was never fetched is <see cref="DownloadProblems.NotCached"/>.</summary>
    public Task<Fetched?> FetchAsync(Download download, CancellationToken cancellation) =>
        download.Url.IsFile
            ? Task.Run(() => FindLocal(download), cancellation)
            : FetchRemoteAsync(download, cancellation);

    /// <summary>
    /// Part of a remote file, or null when the server does not serve parts or the build is offline. Parts are not cached.
    /// </summary>
    /// <param name="offset">Null for the last <paramref name="count"/> bytes.</param>
    public async Task<FilePart?> ReadRangeAsync(
        Download download,
        long? offset,
        int count,
        CancellationToken cancellation
    )
    {
        try
        {
            return IsOffline || download.Url.IsFile
                ? null
                : await RetryAsync(
                    download,
                    allowed => _transfer.Value.ReadRangeAsync(allowed, offset, count, cancellation),
                    cancellation
                );
        }
        catch (DiagnosticException exception) when (exception.Is(_problems.Unreachable))
        {
            // Servers refuse ranges in many ways. If this one is really down, fetching the whole file will say so.
            return null;
        }
    }

    public void Dispose()
    {
        if (_http.IsValueCreated)
        {
            _http.Value.Dispose();
        }
    }

    private Fetched? FindLocal(Download download)
    {
        var path = download.Url.LocalPath;
        if (Disk.Info(path) is not { Exists: true } file)
        {
            return null;
        }

        if (file.Length > download.MaximumBytes)
        {
            throw Integrity.TooLarge(download);
        }

        if (
            download is { HasChecksumFile: true, StatedChecksum: null, LockedSha256: null }
            && Disk.FileExists(path + ".sha1")
        )
        {
            download = download with
            {
                StatedChecksum = Checksum.OfSha1File(File.ReadAllText(Disk.Used(path + ".sha1"))),
            };
        }

        return Checked(download, new(path, Cache.Sha256Of(path), download.Url));
    }

    private Fetched Checked(Download download, Fetched file)
    {
        _integrity.CheckHashes(download, file.Sha256, algorithm =>
        {
            using var content = Disk.OpenRead(file.Path);
            return Checksum.Compute(algorithm, content);
        });
        return file;
    }

    private async Task<Fetched?> FetchRemoteAsync(Download download, CancellationToken cancellation)
    {
        var sha256 = download.LockedSha256
            ?? (download.StatedChecksum is { Algorithm.Name: "SHA256" } stated ? stated.Hex : null);
        if (sha256 is not null && Cache.Find(sha256, download.FileName) is { } path)
        {
            return Checked(
                download,
                new(path, sha256.ToLowerInvariant(), Address.Bare(download.Url))
            );
        }

        var known = Cache.Recall(download);
        if (IsOffline)
        {
            return known is null
                    ? throw _problems.NotCached.Exception(
                        download.Location,
                        $"{download} is not in the cache, and FlinkOffline is set.",
                        "Run `dotnet restore` once with a network and without FlinkOffline."
                    )
                : known.File is null ? null
                : Checked(download, known.File);
        }

        // With a hash to meet, what is cached under this URL is some other file: the server may have the right one by now.
        if (known?.File is not null && sha256 is null && !download.IsMutable)
        {
            return known.File;
        }

        var revalidated = known?.File is not null && sha256 is null ? known : null;
        var answer = await RetryAsync(
            download,
            allowed => _transfer.Value.FetchAsync(allowed, revalidated, cancellation),
            cancellation
        );
        Cache.Remember(download, answer);
        return answer.File;
    }

    private async Task<T> RetryAsync<T>(
        Download download,
        Func<Download, Task<T>> attempt,
        CancellationToken cancellation
    )
    {
        var host = download.Url.Authority;
        var pipeline = new ResiliencePipelineBuilder()
            .AddRetry(
                new()
                {
                    MaxRetryAttempts = int.MaxValue,
                    Delay = TimeSpan.FromMilliseconds(250),
                    BackoffType = DelayBackoffType.Exponential,
                    UseJitter = true,
                    ShouldHandle = last =>
                        new(
                            last.Outcome.Exception is TransientFault fault
                                && last.AttemptNumber + 1 < fault.Attempts
                                && !_failingHosts.ContainsKey(host)
                        ),
                    DelayGenerator = last =>
                        new((last.Outcome.Exception as TransientFault)?.RetryAfter),
                }
            )
            .Build();

        await _slots.WaitAsync(cancellation);
        try
        {
            var allowed = download with
            {
                AllowInsecure = download.AllowInsecure || _allowInsecure,
            };
            return await pipeline.ExecuteAsync(async _ => await attempt(allowed), cancellation);
        }
        catch (TransientFault fault)
        {
            if (
                fault.Diagnostic.Code == _problems.Unreachable.Code
                || fault.Diagnostic.Code == _problems.Throttled.Code
            )
            {
                _failingHosts[host] = "";
            }

            throw new DiagnosticException(fault.Diagnostic);
        }
        finally
        {
            _slots.Release();
        }
    }
}
