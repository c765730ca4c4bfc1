using System.Collections.Concurrent;
using System.IO.Compression;
using System.Text;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Indexes;

/// <summary>
/// Gets a wheel's METADATA in the cheapest way that works: from disk, from the file beside it, by ranges, or by downloading it.
/// </summary>
internal sealed class MetadataReader(
    PackageStore store,
    Downloader downloader,
    CancellationToken cancellation
)
{
    private const string NoteKind = "wheel-metadata";

    private readonly ConcurrentDictionary<string, string> _hostsWithoutRanges = new();

    /// <summary>Whether reading it ahead of need saves time, and costs little if it is not needed.</summary>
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
        var download = store.Download(wheel, location);
        var sha256 = download.LockedSha256
            ?? (wheel.Hash is { Algorithm.Name: "SHA256" } stated ? stated.Hex : null);
        if (
            (
                wheel.Url.IsFile ? wheel.Url.LocalPath
                : sha256 is null ? null
                : downloader.FindCached(sha256, wheel.FileName)
            ) is
            { } path
        )
        {
            return ReadLocal(path, location);
        }

        return
            !wheel.IsDirect
            && (await ReadBesideAsync(wheel, download) ?? await ReadByRangesAsync(download, sha256))
                is { } text
            ? new(text)
            : ReadLocal((await store.FetchAsync(wheel, location)).Path, location);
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
        if (
            _hostsWithoutRanges.ContainsKey(host)
            || await downloader.ReadRangeAsync(download, null, RemoteFile.TailLength, cancellation)
                is not { } tail
        )
        {
            _hostsWithoutRanges[host] = "";
            return null;
        }

        try
        {
            var file = new RemoteFile(tail, (offset, count) =>
                downloader.ReadRangeAsync(download, offset, count, cancellation)
            );
            await using var zip = await ZipArchive.CreateAsync(
                file,
                ZipArchiveMode.Read,
                leaveOpen: false,
                entryNameEncoding: null,
                cancellation
            );
            var found = WheelArchive.FindMetadata(
                zip.Entries,
                entry => entry.FullName,
                download.FileName
            );
            if (found is not { Length: >= 0 and <= WheelArchive.MaximumMetadataBytes })
            {
                return null;
            }

            var content = new byte[found.Length];
            await using var stream = await found.OpenAsync(cancellation);
            await stream.ReadExactlyAsync(content, cancellation);
            var text =
                System.IO.Hashing.Crc32.HashToUInt32(content) == found.Crc32
                    ? Encoding.UTF8.GetString(content)
                    : throw new InvalidDataException();
            downloader.Cache.WriteNote(NoteKind, key, text);
            return text;
        }
        catch (Exception exception) when (exception is InvalidDataException or EndOfStreamException)
        {
            // Downloading the whole wheel will say what is wrong with it, if anything is.
            return null;
        }
    }
}
