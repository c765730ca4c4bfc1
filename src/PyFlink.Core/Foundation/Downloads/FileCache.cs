using System.Security.Cryptography;

namespace PyFlink.Core.Foundation.Downloads;

/// <summary>What a server last answered for a URL. No file means "not found".</summary>
internal sealed record CachedAnswer(Fetched? File, string? ETag = null);

/// <summary>
/// The folder that all projects share. Files are named by their hash and appear by a rename, so
/// builds need no lock, and one that is killed leaves nothing that looks whole. Everything else in
/// it is a note that may be lost at no cost but time.
/// </summary>
internal sealed class FileCache
{
    private const string NoteEnd = "\n.";

    /// <summary>Below this size, hashing a file is as quick as looking up its hash.</summary>
    private const long SmallFile = 32 * 1024;

    private readonly string _folder;
    private int _swept;

    public FileCache(string folder)
    {
        _folder = folder;

        // Nothing in it changes under its name.
        StepInputs.Exempt(Path.Combine(folder, "v1"));
    }

    /// <summary>The path of a cached file with this hash. A damaged one is deleted.</summary>
    public string? Find(string sha256, string name)
    {
        if (Checksum.Of("sha256", sha256) is not { } wanted)
        {
            return null;
        }

        var path = PathOf(wanted.Hex, name);
        if (!File.Exists(path))
        {
            return null;
        }

        if (Sha256Of(path) == wanted.Hex)
        {
            return path;
        }

        IgnoreFileErrors(() => File.Delete(path));
        return null;
    }

    /// <summary>Copies a file in, such as a wheel that was just built.</summary>
    public Fetched Add(string path)
    {
        using var file = NewFile();
        using (var source = File.OpenRead(path))
        {
            source.CopyTo(file.Stream);
        }

        var sha256 = Checksum.Compute(HashAlgorithmName.SHA256, file.Stream);
        return new(Commit(file, sha256, Path.GetFileName(path)), sha256, Address.OfPath(path));
    }

    /// <summary>Any file's hash. It is computed again only when size or time has changed.</summary>
    public string Sha256Of(string path)
    {
        var file = Disk.Info(path);
        var state = FileState.SizeAndTime(file);
        var note = file.Length >= SmallFile ? ReadNote("hashes", file.FullName) : null;
        if (note is [var notedState, var hash] && notedState == state)
        {
            return hash;
        }

        using var content = Disk.OpenRead(path);
        var sha256 = Checksum.Compute(HashAlgorithmName.SHA256, content);
        if (file.Length >= SmallFile)
        {
            WriteNote("hashes", file.FullName, state, sha256);
        }

        return sha256;
    }

    /// <summary>The lines that were noted under a key, or null.</summary>
    public string[]? ReadNote(string kind, string key)
    {
        var path = NotePath(kind, key);
        string? text = null;
        IgnoreFileErrors(() => text = File.Exists(path) ? File.ReadAllText(path) : null);
        if (text?.Split('\n', 2) is not [var fingerprint, var body])
        {
            return null;
        }

        return fingerprint == FingerprintOf(body) ? body[..^NoteEnd.Length].Split('\n') : null;
    }

    public void WriteNote(string kind, string key, params string[] lines)
    {
        var body = string.Join('\n', lines) + NoteEnd;
        var text = $"{FingerprintOf(body)}\n{body}";
        IgnoreFileErrors(() => AtomicFile.Write(NotePath(kind, key), text));
    }

    public AtomicFile NewFile()
    {
        var incoming = Path.Combine(_folder, "v1", "incoming");
        if (Interlocked.Exchange(ref _swept, 1) == 0)
        {
            AtomicFile.DeleteLeftovers(incoming, TimeSpan.FromMinutes(10));
        }

        try
        {
            return new(Path.Combine(incoming, "download"));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw Problems.FileSystemFailure.Exception(
                null,
                $"The cache '{_folder}' cannot be written: {exception.Message}",
                "Set FlinkCachePath to a folder that you may write to."
            );
        }
    }

    public string Commit(AtomicFile file, string sha256, string name)
    {
        if (Find(sha256, name) is { } present)
        {
            return present;
        }

        var path = PathOf(sha256, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        try
        {
            file.Commit(path);
        }
        catch (Exception exception)
            when (exception is IOException or UnauthorizedAccessException && File.Exists(path))
        {
            // Windows does not rename over an open file: another build has just put the same one
            // there, and is reading it.
            if (Find(sha256, name) is null)
            {
                throw;
            }
        }

        return path;
    }

    public CachedAnswer? Recall(Download download)
    {
        var note = ReadNote("urls", Key(download));
        if (note is not [var sha256, var url, var type, var etag])
        {
            return note is [""] ? new(File: null) : null;
        }

        if (Find(sha256, download.FileName) is not { } path)
        {
            return null;
        }

        var file = new Fetched(path, sha256, new(url), type.Length > 0 ? type : null);
        return new(file, etag.Length > 0 ? etag : null);
    }

    public void Remember(Download download, CachedAnswer answer)
    {
        string[] lines = answer.File is { } file
            ? [file.Sha256, file.Url.AbsoluteUri, file.ContentType ?? "", answer.ETag ?? ""]
            : [""];
        WriteNote("urls", Key(download), lines);
    }

    private static string Key(Download download) =>
        $"{Address.Requested(download.Url)} {download.Accept}";

    private static string FingerprintOf(string text) => new Fingerprint().Add(text).ToString();

    private static void IgnoreFileErrors(Action action)
    {
        try
        {
            action();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // A read-only cache still serves what it holds.
        }
    }

    /// <summary>Names come from servers and lock files, so only plain characters stay.</summary>
    private string PathOf(string sha256, string name)
    {
        static bool IsPlain(char c) => char.IsLetterOrDigit(c) || c is '.' or '-' or '+' or '!';

        var plain = string.Concat(name.Select(c => IsPlain(c) ? c : '_')).Trim('.');
        var fileName = plain.Length == 0 ? "index" : plain[Math.Max(0, plain.Length - 200)..];
        return Path.Combine(_folder, "v1", "files", sha256[..2], sha256[2..32], fileName);
    }

    private string NotePath(string kind, string key)
    {
        var name = FingerprintOf(key);
        return Path.Combine(_folder, "v1", kind, name[..1], name[1..]);
    }
}
