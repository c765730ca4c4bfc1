using PyFlink.Core.Foundation.Downloads;

namespace PyFlink.Core.Resolution.Python.Indexes;

/// <summary>Lists a package's files: in wheelhouses, and the first index that has any.</summary>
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
        foreach (var index in sources.IndexesFor(name))
        {
            var path = $"{index.AbsolutePath.TrimEnd('/')}/{name}/";
            var page = new UriBuilder(index) { Path = path }.Uri;
            try
            {
                // Some servers answer for any name, with an empty list.
                var listed = await ReadIndexPageAsync(page, location);
                listed.RemoveAll(file => file.Package != name);
                if (listed.Count > 0)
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

    /// <summary>As with pip, a folder or page that is not there has no files.</summary>
    private static List<PackageFile> ReadLocal(string page, string folder, Location location)
    {
        if (Disk.FileExists(page))
        {
            var content = TextFile.ReadBytes(page, location, IndexPage.MaximumBytes);
            return IndexPage.Parse(content, null, Address.OfPath(page), location);
        }

        IEnumerable<string> paths = Disk.FolderExists(folder) ? Disk.FilesIn(folder) : [];
        return paths
            .Order(StringComparer.Ordinal)
            .Select(path => PackageFile.Listed(Path.GetFileName(path), Address.OfPath(path)))
            .OfType<PackageFile>()
            .ToList();
    }

    private async Task<List<PackageFile>> InWheelhousesAsync(string name, Location location)
    {
        var files = new List<PackageFile>();
        foreach (var wheelhouse in sources.Wheelhouses)
        {
            var all = await _wheelhouses.GetAsync(wheelhouse.AbsoluteUri, async () =>
            {
                var listed = await ReadWheelhouseAsync(wheelhouse, location);
                return listed.ToLookup(file => file.Package);
            });
            files.AddRange(all[name]);
        }

        return files;
    }

    private async Task<List<PackageFile>> ReadIndexPageAsync(Uri url, Location location) =>
        url.IsFile
            ? ReadLocal(Path.Combine(url.LocalPath, "index.html"), url.LocalPath, location)
            : await DownloadAsync(url, location);

    private async Task<List<PackageFile>> ReadWheelhouseAsync(Uri url, Location location)
    {
        var single = PackageFile.Listed(Address.FileName(url), url);
        if (single is not null && (!url.IsFile || Disk.FileExists(url.LocalPath)))
        {
            return [single];
        }

        return url.IsFile
            ? ReadLocal(url.LocalPath, url.LocalPath, location)
            : await DownloadAsync(url, location);
    }

    private async Task<List<PackageFile>> DownloadAsync(Uri url, Location location)
    {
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
