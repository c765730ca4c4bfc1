using Microsoft.Win32.SafeHandles;

namespace PyFlink.Core.Foundation.Files;

/// <summary>
/// How the steps of a build look at files: each look is noted in <see cref="StepInputs"/>.
/// A test refuses the methods of <see cref="File"/> that these stand for.
/// </summary>
internal static class Disk
{
    /// <summary>A build may replace the file meanwhile, which Windows allows only so.</summary>
    private const FileShare Sharing = FileShare.Read | FileShare.Delete;

    public static bool Exists(string? path) => Path.Exists(Seen(path));

    public static bool FileExists(string? path) => File.Exists(Seen(path));

    public static bool FolderExists(string? path) => Directory.Exists(Seen(path));

    /// <summary>The file itself or, for a link, the file that it leads to.</summary>
    public static FileInfo Info(string path) => FileState.Resolve(Used(path));

    public static byte[] ReadBytes(string path) => File.ReadAllBytes(Used(path));

    /// <summary>Not buffered.</summary>
    public static FileStream OpenRead(string path) =>
        new(Used(path), FileMode.Open, FileAccess.Read, Sharing, bufferSize: 0);

    public static SafeFileHandle OpenHandle(string path, FileOptions options) =>
        File.OpenHandle(Used(path), FileMode.Open, FileAccess.Read, Sharing, options);

    /// <summary>The files directly in a folder, less the hidden ones.</summary>
    public static string[] FilesIn(string folder, string pattern = "*") =>
        Directory.GetFiles(Used(folder), pattern, new EnumerationOptions());

    /// <summary>Notes a file that another program is about to read, and returns its path.</summary>
    public static string Used(string path)
    {
        StepInputs.NoteRead(InputKind.Content, path);
        return path;
    }

    private static string? Seen(string? path)
    {
        if (path is not null)
        {
            StepInputs.NoteRead(InputKind.Presence, path);
        }

        return path;
    }
}
