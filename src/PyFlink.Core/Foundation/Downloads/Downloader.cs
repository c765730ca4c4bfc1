namespace PyFlink.Core.Foundation.Downloads;

/// <param name="Timeout">How long a server may stay silent.</param>
/// <param name="AllowInsecure">Whether plain HTTP may go beyond this machine.</param>
internal sealed record DownloadSettings(TimeSpan Timeout, bool IsOffline, bool AllowInsecure);

/// <summary>
/// Fetches files for both ecosystems. It is safe to ask for any number at once. Null always means
/// that the file is not there: every other failure is one of <see cref="DownloadProblems"/>, which
/// a caller with another source to try may catch.
/// </summary>
internal sealed class Downloader : IDisposable
{
    private const int ParallelRequests = 32;

    private readonly DownloadProblems _problems;
    private readonly Integrity _integrity;
    private readonly bool _allowInsecure;
    private readonly SemaphoreSlim _slots = new(ParallelRequests);
    private readonly Retrier _retrier;
    private readonly Lazy<HttpSession> _http;
    private readonly Lazy<Transfer> _transfer;

    public Downloader(
        Machine machine,
        FileCache cache,
        DownloadSettings settings,
        DownloadProblems problems
    )
    {
        Cache = cache;
        IsOffline = settings.IsOffline;
        _allowInsecure = settings.AllowInsecure;
        _problems = problems;
        _retrier = new(problems);
        _integrity = new(problems);
        _http = new(() => new(machine, problems, settings.Timeout));
        _transfer = new(() => new(_http.Value, Cache, _integrity, problems));
    }

    public FileCache Cache { get; }

    public bool IsOffline { get; }

    /// <summary>The path of a cached file with this hash and name, if it is sound.</summary>
    public string? FindCached(string sha256, string name) => Cache.Find(sha256, name);

    /// <summary>A local file is used in place. Offline, only the cache is asked.</summary>
    public Task<Fetched?> FetchAsync(Download download, CancellationToken cancellation) =>
        download.Url.IsFile
            ? Task.Run(() => FindLocal(download), cancellation)
            : FetchRemoteAsync(download, cancellation);

    /// <summary>Part of a remote file, not cached. Null offline, or when none is served.</summary>
    /// <param name="offset">Null for the last <paramref name="count"/> bytes.</param>
    public async Task<FilePart?> ReadRangeAsync(
        Download download,
        long? offset,
        int count,
        CancellationToken cancellation
    )
    {
        if (IsOffline || download.Url.IsFile)
        {
            return null;
        }

        try
        {
            return await RequestAsync(
                download,
                allowed => _transfer.Value.ReadRangeAsync(allowed, offset, count, cancellation),
                cancellation
            );
        }
        catch (DiagnosticException exception) when (exception.Is(_problems.Unreachable))
        {
            // Servers refuse ranges in many ways. If it is down, a whole fetch will say so.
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

        var checksumFile = path + ".sha1";
        if (download.NeedsChecksumFile && Disk.FileExists(checksumFile))
        {
            var stated = Checksum.OfSha1File(File.ReadAllText(Disk.Used(checksumFile)));
            download = download with { StatedChecksum = stated };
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
        var stated = download.StatedChecksum;
        var statedSha256 = stated?.Algorithm.Name == "SHA256" ? stated.Hex : null;
        var sha256 = download.LockedSha256 ?? statedSha256;
        if (sha256 is not null && Cache.Find(sha256, download.FileName) is { } path)
        {
            var file = new Fetched(path, sha256.ToLowerInvariant(), Address.Bare(download.Url));
            return Checked(download, file);
        }

        var known = Cache.Recall(download);
        if (IsOffline)
        {
            var file = (known ?? throw NotCached(download)).File;
            return file is null ? null : Checked(download, file);
        }

        // With a hash to meet, what is cached under this URL is some other file: the server may
        // have the right one by now.
        var usable = known?.File is not null && sha256 is null ? known : null;
        if (usable is not null && !download.IsMutable)
        {
            return usable.File;
        }

        var answer = await RequestAsync(
            download,
            allowed => _transfer.Value.FetchAsync(allowed, usable, cancellation),
            cancellation
        );
        Cache.Remember(download, answer);
        return answer.File;
    }

    private async Task<T> RequestAsync<T>(
        Download download,
        Func<Download, Task<T>> send,
        CancellationToken cancellation
    )
    {
        var allowed = download with { AllowInsecure = download.AllowInsecure || _allowInsecure };
        await _slots.WaitAsync(cancellation);
        try
        {
            var host = download.Url.Authority;
            return await _retrier.RunAsync(host, () => send(allowed), cancellation);
        }
        finally
        {
            _slots.Release();
        }
    }

    private DiagnosticException NotCached(Download download) =>
        _problems.NotCached.Exception(
            download.Location,
            $"{download} is not in the cache, and FlinkOffline is set.",
            "Run `dotnet restore` once with a network and without FlinkOffline."
        );
}
