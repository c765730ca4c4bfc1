using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Foundation.Downloads;

namespace PyFlink.Core.Resolution.Python.Indexes;

/// <summary>Brings each file to disk once, checked against its stated and locked hashes.</summary>
internal sealed class PackageStore(
    PackageSources sources,
    Downloader downloader,
    IReadOnlyList<PinnedPackage> pins,
    CancellationToken cancellation
)
{
    private readonly Memo<Fetched> _files = new();

    public Download Download(PackageFile file, Location location)
    {
        var download = sources.Download(file.Url, location);
        var pin = pins.FirstOrDefault(pin => pin.Name == file.Package && pin.File == file.FileName);
        return download with
        {
            FileName = file.FileName,
            StatedChecksum = file.Hash,
            LockedSha256 = pin?.Sha256,
            Credentials = file.Credentials ?? download.Credentials,

            // An index never replaces a file, but any other address may.
            IsMutable = file.IsDirect,
        };
    }

    public Task<Fetched> FetchAsync(PackageFile file, Location location) =>
        _files.GetAsync(file.Url.AbsoluteUri, async () =>
            await downloader.FetchVerifiedAsync(Download(file, location), cancellation)
            ?? throw Problems.PackageNotFound.Exception(
                location,
                $"There is no file at {Address.Shown(file.Url)}.",
                file.IsDirect
                    ? "Correct the address."
                    : "It is listed there, "
                        + "so the index or the lock file that lists it is out of date."
            )
        );
}
