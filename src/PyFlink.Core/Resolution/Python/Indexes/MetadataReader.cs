using System.Collections.Concurrent;
using System.IO.Compression;
using System.IO.Hashing;
using System.Text;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Indexes;

/// <summary>
/// Gets a wheel's METADATA in the cheapest way that works: from disk, from the file beside it, by
/// ranges, or by downloading it.
/// </summary>
internal sealed class MetadataReader(
    PackageStore store,
    Downloader downloader,
    CancellationToken cancellation
)
{
    private const string NoteKind = "wheel-metadata";

    private readonly ConcurrentDictionary<string, string> _hostsWithoutRanges = new();

    /// <summary>Whether reading it early saves time, and costs little if it is unused.</summary>
    public bool IsWorthPrefetching(PackageFile wheel) =>
        !wheel.Url.IsFile
        && (wheel.HasMetadata || !_hostsWithoutRanges.ContainsKey(wheel.Url.Authority));

    public static PackageMetadata ReadLocal(string path, Location location)
    {
        using var archive = WheelArchive.Open(path, location);
        return new(archive.ReadInfo("METADATA") ?? "");
    }

    public async Task<PackageMetadata> ReadAsync(PackageFile wheel, Location location)
    {
        if (wheel.Url.IsFile)
        {
            return ReadLocal(wheel.Url.LocalPath, location);
        }

        var download = store.Download(wheel, location);
        var stated = wheel.Hash is { Algorithm.Name: "SHA256" } hash ? hash.Hex : null;
        var sha256 = download.LockedSha256 ?? stated;
        if (sha256 is not null && downloader.FindCached(sha256, wheel.FileName) is { } cached)
        {
            return ReadLocal(cached, location);
        }

        var text = wheel.IsDirect
            ? null
            : await ReadBesideAsync(wheel, download) ?? await ReadByRangesAsync(download, sha256);
        return text is null
            ? ReadLocal((await store.FetchAsync(wheel, location)).Path, location)
            : new(text);
    }

    /// <summary>Null when the index promised a file that it lacks, as some mirrors do.</summary>
    private async Task<string?> ReadBesideAsync(PackageFile wheel, Download download)
    {
        if (!wheel.HasMetadata)
        {
            return null;
        }

        try
        {
            var beside = download with
            {
                Url = new UriBuilder(wheel.Url) { Path = wheel.Url.AbsolutePath + ".metadata" }.Uri,
                FileName = "METADATA",
                StatedChecksum = wheel.MetadataHash,
                LockedSha256 = null,
                MaximumBytes = WheelArchive.MaximumMetadataBytes,
            };
            return await downloader.FetchAsync(beside, cancellation) is { } file
                ? Encoding.UTF8.GetString(Disk.ReadBytes(file.Path))
                : null;
        }
        catch (DiagnosticException exception)
            when (exception.Is(Problems.PythonDownloads.Unauthorized)
                || exception.Is(Problems.PythonDownloads.NotCached)
            )
        {
            return null;
        }
    }

    private async Task<string?> ReadByRangesAsync(Download download, string? sha256)
    {
        var key = $"{sha256 ?? download.ToString()} {download.FileName}";
        if (downloader.Cache.ReadNote(NoteKind, key) is { } noted)
        {
            return string.Join('\n', noted);
        }

        var host = download.Url.Authority;
        var tail = _hostsWithoutRanges.ContainsKey(host)
            ? null
            : await downloader.ReadRangeAsync(download, null, RemoteFile.TailLength, cancellation);
        if (tail is null)
        {
            _hostsWithoutRanges[host] = "";
            return null;
        }

        var file = new RemoteFile(tail, (offset, count) =>
            downloader.ReadRangeAsync(download, offset, count, cancellation)
        );
        var text = await ReadEntryAsync(file, download.FileName);
        if (text is not null)
        {
            downloader.Cache.WriteNote(NoteKind, key, text);
        }

        return text;
    }

    private async Task<string?> ReadEntryAsync(RemoteFile file, string fileName)
    {
        try
        {
            await using var zip = await ZipArchive.CreateAsync(
                file,
                ZipArchiveMode.Read,
                leaveOpen: false,
                entryNameEncoding: null,
                cancellation
            );
            var found = WheelArchive.FindMetadata(zip.Entries, entry => entry.FullName, fileName);
            if (found is not { Length: >= 0 and <= WheelArchive.MaximumMetadataBytes })
            {
                return null;
            }

            var content = new byte[found.Length];
            await using var stream = await found.OpenAsync(cancellation);
            await stream.ReadExactlyAsync(content, cancellation);
            var isIntact = Crc32.HashToUInt32(content) == found.Crc32;
            return isIntact ? Encoding.UTF8.GetString(content) : null;
        }
        catch (Exception exception) when (exception is InvalidDataException or EndOfStreamException)
        {
            // Downloading the whole wheel will say what is wrong with it, if anything is.
            return null;
        }
    }
}
