namespace PyFlink.Core.Foundation.Downloads;

/// <summary>An http, https or file URL to fetch. Its credentials are never shown or kept.</summary>
internal sealed record Download(Uri Url)
{
    /// <summary>Its name in the cache. By default, the URL's last segment.</summary>
    public string FileName { get; init; } = Address.FileName(Url);

    /// <summary>A version list or an index page, whose cached copy serves only offline.</summary>
    public bool IsMutable { get; init; }

    public string? Accept { get; init; }

    /// <summary>What the index says of the file.</summary>
    public Checksum? StatedChecksum { get; init; }

    /// <summary>What the lock file says. Any cached file with this hash is used.</summary>
    public string? LockedSha256 { get; init; }

    /// <summary>As in a Maven repository, there may be a <c>.sha1</c> beside the file.</summary>
    public bool HasChecksumFile { get; init; }

    public bool NeedsChecksumFile =>
        HasChecksumFile && StatedChecksum is null && LockedSha256 is null;

    public Credentials? Credentials { get; init; }

    /// <summary>A proxy, with any credentials in it, that beats the usual variables.</summary>
    public Uri? Proxy { get; init; }

    /// <summary>Allows plain HTTP beyond loopback, whatever the settings say.</summary>
    public bool AllowInsecure { get; init; }

    /// <summary>Throws if what a server sent is damaged, so that it is asked for again.</summary>
    public Action<Fetched, CancellationToken>? Verify { get; init; }

    public long MaximumBytes { get; init; } = 4L << 30;

    /// <summary>Takes the bytes received and expected, if the server states a length.</summary>
    public Action<long, long>? OnProgress { get; init; }

    /// <summary>The user's line that led to this download.</summary>
    public Location? Location { get; init; }

    public override string ToString() => Address.Shown(Url);
}

/// <summary>A whole file on disk: in the cache, or in place when it was a local one.</summary>
/// <param name="Url">Where it came from after redirects, without credentials or query.</param>
/// <param name="ContentType">The media type, without parameters.</param>
internal sealed record Fetched(string Path, string Sha256, Uri Url, string? ContentType = null);

/// <summary>Some bytes of a file that is <paramref name="TotalLength"/> long.</summary>
internal sealed record FilePart(byte[] Bytes, long Offset, long TotalLength);
