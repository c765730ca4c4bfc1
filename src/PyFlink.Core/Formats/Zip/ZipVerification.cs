using PyFlink.Core.Foundation.Downloads;

namespace PyFlink.Core.Formats.Zip;

/// <summary>Inflates every entry of a jar or wheel, once for any content.</summary>
internal static class ZipVerification
{
    private const string Note = "verified";

    /// <summary>Throws unless every entry is sound. The verdict is remembered by hash.</summary>
    /// <param name="shownAs">The path for diagnostics, when the file is a temporary copy.</param>
    public static void VerifyArchive(
        this FileCache cache,
        string path,
        string sha256,
        CancellationToken cancellation,
        string? shownAs = null
    )
    {
        if (cache.ReadNote(Note, sha256) is null)
        {
            using var archive = ZipReader.Open(path, shownAs);
            archive.Verify(cancellation);
            cache.WriteNote(Note, sha256, "");
        }
    }

    /// <summary>Fetches a file. One named as an archive is kept only if it is sound.</summary>
    public static Task<Fetched?> FetchVerifiedAsync(
        this Downloader downloader,
        Download download,
        CancellationToken cancellation
    )
    {
        void Verify(Fetched file, CancellationToken token) =>
            downloader.Cache.VerifyArchive(file.Path, file.Sha256, token, download.ToString());

        var isArchive = Path.GetExtension(download.FileName) is ".jar" or ".whl" or ".zip";
        var verified = isArchive ? download with { Verify = Verify } : download;
        return downloader.FetchAsync(verified, cancellation);
    }
}
