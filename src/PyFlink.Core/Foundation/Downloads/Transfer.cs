using System.Collections.Concurrent;
using System.IO.Compression;
using System.Net;
using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text;

namespace PyFlink.Core.Foundation.Downloads;

/// <summary>One attempt to bring a file from a server into the cache. Only a file that passes every check gets there.</summary>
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
        var wantsChecksum =
            download is { HasChecksumFile: true, StatedChecksum: null, LockedSha256: null };

        // Asking for both at once saves a round trip, but is a wasted request where a header would have told.
        var checksumFile =
            wantsChecksum && _hostsWithoutChecksumHeaders.ContainsKey(download.Url.Authority)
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
        if (wantsChecksum && stated is null)
        {
            _hostsWithoutChecksumHeaders[download.Url.Authority] = "";
            checksumFile ??= ReadChecksumFileAsync(download, cancellation);
        }

        using var file = cache.NewFile();
        await CopyBodyAsync(download, response, file.Stream, cancellation);
        stated ??= checksumFile is null ? null : await checksumFile;
        var sha256 = Checksum.Compute(HashAlgorithmName.SHA256, file.Stream);
        try
        {
            integrity.CheckHashes(download with { StatedChecksum = stated }, sha256, algorithm =>
                Checksum.Compute(algorithm, file.Stream)
            );
            file.Stream.Dispose();
            download.Verify?.Invoke(new(file.Stream.Name, sha256, download.Url), cancellation);
        }
        catch (DiagnosticException damaged)
        {
            throw new TransientFault(damaged.Diagnostic with { Location = download.Location })
            {
                Attempts = 3,
            };
        }

        var source = Address.Bare(response.RequestMessage?.RequestUri ?? download.Url);
        var fetched = new Fetched(
            cache.Commit(file, sha256, download.FileName),
            sha256,
            source,
            response.Content.Headers.ContentType?.MediaType
        );
        return new(fetched, response.Headers.ETag?.ToString());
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
        if (
            response?.StatusCode != HttpStatusCode.PartialContent
            || response.Content.Headers.ContentRange
                is not { From: { } from, To: { } to, Length: { } total }
        )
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
            using var bytes = new MemoryStream();
            await (
                response is null
                    ? Task.CompletedTask
                    : CopyBodyAsync(sidecar, response, bytes, cancellation)
            );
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

        // Some servers label a .tar.gz as gzip-encoded, and its hash is that of the compressed bytes.
        var isEncoded =
            response.Content.Headers.ContentEncoding.Contains("gzip")
            && !download.FileName.EndsWith("gz", StringComparison.Ordinal);
        await using var body = isEncoded ? new GZipStream(raw, CompressionMode.Decompress) : raw;
        var buffer = new byte[
            Math.Clamp(response.Content.Headers.ContentLength ?? long.MaxValue, 1 << 12, 1 << 16)
        ];
        while (
            await http.WatchAsync(
                download,
                token => body.ReadAsync(buffer, token).AsTask(),
                cancellation
            )
                is > 0
                    and var read
        )
        {
            if (
                Math.Max(destination.Position + read, response.Content.Headers.ContentLength ?? 0)
                > download.MaximumBytes
            )
            {
                throw Integrity.TooLarge(download);
            }

            destination.Write(buffer, 0, read);
            if (!isEncoded && response.Content.Headers.ContentLength is > 0 and var total)
            {
                download.OnProgress?.Invoke(destination.Position, total);
            }
        }
    }
}
