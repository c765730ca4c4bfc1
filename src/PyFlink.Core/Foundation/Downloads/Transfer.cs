using System.Collections.Concurrent;
using System.IO.Compression;
using System.Net;
using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text;

namespace PyFlink.Core.Foundation.Downloads;

/// <summary>One attempt to bring a file into the cache, which only a sound file enters.</summary>
internal sealed class Transfer(
    HttpSession http,
    FileCache cache,
    Integrity integrity,
    DownloadProblems problems
)
{
    private readonly ConcurrentDictionary<string, string> _hostsWithoutChecksumHeaders = new();

    public async Task<CachedAnswer> FetchAsync(
        Download download,
        CachedAnswer? known,
        CancellationToken cancellation
    )
    {
        // Asking for both at once saves a round trip, but is wasted where a header would tell.
        var host = download.Url.Authority;
        var checksumFile =
            download.NeedsChecksumFile && _hostsWithoutChecksumHeaders.ContainsKey(host)
                ? ReadChecksumFileAsync(download, cancellation)
                : null;
        using var response = await http.GetAsync(
            download,
            headers => AddPageHeaders(headers, download, known),
            cancellation
        );
        if (response is null)
        {
            return new(null);
        }

        if (response.StatusCode == HttpStatusCode.NotModified && known is not null)
        {
            return known;
        }

        var stated = download.StatedChecksum ?? Checksum.OfHeaders(response);
        if (download.NeedsChecksumFile && stated is null)
        {
            _hostsWithoutChecksumHeaders[host] = "";
            checksumFile ??= ReadChecksumFileAsync(download, cancellation);
        }

        using var file = cache.NewFile();
        await CopyBodyAsync(download, response, file.Stream, cancellation);
        stated ??= checksumFile is null ? null : await checksumFile;
        var sha256 = Checksum.Compute(HashAlgorithmName.SHA256, file.Stream);
        Verify(download with { StatedChecksum = stated }, file.Stream, sha256, cancellation);

        var path = cache.Commit(file, sha256, download.FileName);
        var source = Address.Bare(response.RequestMessage?.RequestUri ?? download.Url);
        var mediaType = response.Content.Headers.ContentType?.MediaType;
        return new(new Fetched(path, sha256, source, mediaType), response.Headers.ETag?.ToString());
    }

    public async Task<FilePart?> ReadRangeAsync(
        Download download,
        long? offset,
        int count,
        CancellationToken cancellation
    )
    {
        var range = offset is null
            ? new RangeHeaderValue(null, count)
            : new(offset, offset + count - 1);
        using var response = await http.GetAsync(
            download,
            headers => headers.Range = range,
            cancellation
        );
        if (response?.StatusCode != HttpStatusCode.PartialContent)
        {
            return null;
        }

        var served = response.Content.Headers.ContentRange;
        if (served is not { From: { } from, To: { } to, Length: { } total })
        {
            return null;
        }

        using var bytes = new MemoryStream();
        await CopyBodyAsync(download, response, bytes, cancellation);
        return bytes.Length == to - from + 1 ? new(bytes.ToArray(), from, total) : null;
    }

    private static void AddPageHeaders(
        HttpRequestHeaders headers,
        Download download,
        CachedAnswer? known
    )
    {
        if (download.IsMutable)
        {
            headers.AcceptEncoding.Add(new("gzip"));
        }

        if (known?.ETag is { } etag)
        {
            headers.TryAddWithoutValidation("If-None-Match", etag);
        }
    }

    /// <summary>Closes the file. Damage may be the network's, so it earns more attempts.</summary>
    private void Verify(
        Download download,
        FileStream file,
        string sha256,
        CancellationToken cancellation
    )
    {
        try
        {
            integrity.CheckHashes(download, sha256, algorithm => Checksum.Compute(algorithm, file));
            file.Dispose();
            download.Verify?.Invoke(new(file.Name, sha256, download.Url), cancellation);
        }
        catch (DiagnosticException damaged)
        {
            var diagnostic = damaged.Diagnostic with { Location = download.Location };
            throw new TransientFault(diagnostic) { Attempts = 3 };
        }
    }

    private async Task<Checksum?> ReadChecksumFileAsync(
        Download download,
        CancellationToken cancellation
    )
    {
        var sidecar = download with
        {
            Url = new UriBuilder(download.Url) { Path = download.Url.AbsolutePath + ".sha1" }.Uri,
            MaximumBytes = 1 << 16,
        };
        try
        {
            using var response = await http.GetAsync(sidecar, null, cancellation);
            if (response is null)
            {
                return null;
            }

            using var bytes = new MemoryStream();
            await CopyBodyAsync(sidecar, response, bytes, cancellation);
            return Checksum.OfSha1File(Encoding.Latin1.GetString(bytes.ToArray()));
        }
        catch (DiagnosticException exception)
            when (exception.Is(problems.Unauthorized) || exception.Is(Problems.LimitExceeded))
        {
            // A bucket answers 403 for a file that it lacks, and some servers answer with a page.
            return null;
        }
    }

    private async Task CopyBodyAsync(
        Download download,
        HttpResponseMessage response,
        Stream destination,
        CancellationToken cancellation
    )
    {
        await using var raw = await response.Content.ReadAsStreamAsync(cancellation);

        // Some servers label a .tar.gz as gzip-encoded, and its hash is of the compressed bytes.
        var isEncoded =
            response.Content.Headers.ContentEncoding.Contains("gzip")
            && !download.FileName.EndsWith("gz", StringComparison.Ordinal);
        await using var body = isEncoded ? new GZipStream(raw, CompressionMode.Decompress) : raw;
        var statedLength = response.Content.Headers.ContentLength;
        var buffer = new byte[Math.Clamp(statedLength ?? long.MaxValue, 1 << 12, 1 << 16)];
        Task<int> ReadAsync(CancellationToken token) => body.ReadAsync(buffer, token).AsTask();

        while (true)
        {
            var read = await http.WatchAsync(download, ReadAsync, cancellation);
            if (read == 0)
            {
                return;
            }

            if (Math.Max(destination.Position + read, statedLength ?? 0) > download.MaximumBytes)
            {
                throw Integrity.TooLarge(download);
            }

            destination.Write(buffer, 0, read);
            if (!isEncoded && statedLength > 0)
            {
                download.OnProgress?.Invoke(destination.Position, statedLength.Value);
            }
        }
    }
}
