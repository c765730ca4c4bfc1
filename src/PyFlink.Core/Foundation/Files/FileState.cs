using System.IO.Hashing;

namespace PyFlink.Core.Foundation.Files;

/// <summary>A short text that changes whenever a file does.</summary>
internal static class FileState
{
    /// <summary>
    /// Up to this size a file is known by its content, so that an edit which keeps its size and
    /// time is still seen.
    /// </summary>
    private const long HashedSize = 128 * 1024;

    /// <summary>For a folder, the state is that of the files directly in it.</summary>
    public static string Of(string path)
    {
        var file = Resolve(path);
        if (file.Exists)
        {
            return file.Length <= HashedSize
                ? Convert.ToHexStringLower(XxHash128.Hash(File.ReadAllBytes(path)))
                : SizeAndTime(file);
        }

        if (!Directory.Exists(path))
        {
            return "absent";
        }

        var children = Directory.GetFiles(path).Order(StringComparer.Ordinal);
        return new Fingerprint().Add(children.Select(NameSizeAndTime)).ToString();
    }

    /// <summary>Only whether the path is a file, a folder or nothing.</summary>
    public static string Presence(string path) => $"{File.Exists(path)} {Directory.Exists(path)}";

    /// <summary>The file or, for a link, its target: a link's size and time say nothing.</summary>
    public static FileInfo Resolve(string path)
    {
        var file = new FileInfo(path);
        try
        {
            return file.Exists && file.Attributes.HasFlag(FileAttributes.ReparsePoint)
                ? file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? file
                : file;
        }
        catch (IOException)
        {
            throw Problems.MissingFile.Exception(
                new Location(path),
                $"The link '{path}' loops, and leads to no file.",
                "Mend or delete it."
            );
        }
    }

    public static string SizeAndTime(FileInfo file) =>
        file.Exists
            ? FormattableString.Invariant($"{file.Length}@{file.LastWriteTimeUtc.Ticks}")
            : "absent";

    private static string NameSizeAndTime(string path) =>
        $"{Path.GetFileName(path)} {SizeAndTime(Resolve(path))}";
}
