using PyFlink.Core.Foundation.Downloads;

namespace PyFlink.Core.Resolution.Python.Indexes;

/// <summary>Lists a package's files: those of every wheelhouse, and of the first index that has the name.</summary>
internal sealed class PackageFinder(
    PackageSources sources,
    Downloader downloader,
    CancellationToken cancellation
)
{
    private readonly Memo<ILookup<string, PackageFile>> _wheelhouses = new();

    public async Task<List<PackageFile>> ListAsync(string name, Location location)
    {
        var files = await InWheelhousesAsync(name, location);
        foreach (var index in sources.Indexes)
        {
            var page = new UriBuilder(index)
            {
                Path = $"{index.AbsolutePath.TrimEnd('/')}/{name}/",
            }.Uri;
            try
            {
                // Some servers answer for any name, with an empty list.
                if (
                    (await ReadAsync(page, location)).FindAll(file => file.Package == name) is
                    { Count: > 0 } listed
                )
                {
                    return [.. files, .. listed];
                }
            }
            catch (DiagnosticException exception)
                when (exception.Is(Problems.PythonDownloads.NotCached) && files.Count > 0)
            {
                // Offline, a wheelhouse is enough.
                break;
            }
        }

        return files;
    }

    /// <summary>The file of this name. No index is asked for one that a wheelhouse has.</summary>
    public async Task<PackageFile?> FindAsync(string name, string fileName, Location location) =>
        (await InWheelhousesAsync(name, location)).Find(file => file.FileName == fileName)
        ?? (await ListAsync(name, location)).Find(file => file.FileName == fileName);

    private static List<PackageFile> Listed(IEnumerable<string> paths) =>
        [
            .. paths
                .Order(StringComparer.Ordinal)
                .Select(path => PackageFile.Listed(Path.GetFileName(path), Address.OfPath(path)))
                .OfType<PackageFile>(),
        ];

    private async Task<List<PackageFile>> InWheelhousesAsync(string name, Location location)
    {
        var files = new List<PackageFile>();
        foreach (var wheelhouse in sources.Wheelhouses)
        {
            var all = await _wheelhouses.GetAsync(wheelhouse.AbsoluteUri, async () =>
                (await ReadAsync(wheelhouse, location, isWheelhouse: true)).ToLookup(file =>
                    file.Package
                )
            );
            files.AddRange(all[name]);
        }

        return files;
    }

    /// <summary>As with pip, a folder or page that is not there has no files.</summary>
    private async Task<List<PackageFile>> ReadAsync(
        Uri url,
        Location location,
        bool isWheelhouse = false
    )
    {
        if (
            isWheelhouse
            && PackageFile.Listed(Address.FileName(url), url) is { } single
            && (!url.IsFile || Disk.FileExists(url.LocalPath))
        )
        {
            return [single];
        }

        if (url.IsFile)
        {
            var page = isWheelhouse ? url.LocalPath : Path.Combine(url.LocalPath, "index.html");
            return Disk.FileExists(page)
                    ? IndexPage.Parse(
                        TextFile.ReadBytes(page, location, IndexPage.MaximumBytes),
                        null,
                        Address.OfPath(page),
                        location
                    )
                : Disk.FolderExists(url.LocalPath) ? Listed(Disk.FilesIn(url.LocalPath))
                : [];
        }

        var download = sources.Download(url, location) with
        {
            IsMutable = true,
            Accept = IndexPage.Accept,
            MaximumBytes = IndexPage.MaximumBytes,
        };
        if (await downloader.FetchAsync(download, cancellation) is not { } fetched)
        {
            return [];
        }

        var credentials = Credentials.InUrl(url);
        return IndexPage
            .Parse(Disk.ReadBytes(fetched.Path), fetched.ContentType, fetched.Url, location)
            .ConvertAll(file => file with { Credentials = credentials });
    }
}
