using System.Text;

namespace PyFlink.Core.Foundation.Files;

/// <summary>
/// A file that appears whole or not at all: it is written beside its destination, and renamed by
/// <see cref="Commit"/>.
/// </summary>
internal sealed class AtomicFile : IDisposable
{
    private const string Suffix = ".partial";
    private const int RenameAttempts = 10;

    private readonly string _destination;

    public AtomicFile(string destination)
    {
        _destination = Path.GetFullPath(destination);
        Directory.CreateDirectory(Path.GetDirectoryName(_destination)!);
        Stream = new FileStream(
            $"{_destination}.{Guid.NewGuid():N}{Suffix}",
            FileMode.CreateNew,
            FileAccess.ReadWrite,
            FileShare.None,
            bufferSize: 0
        );
    }

    /// <summary>Not buffered.</summary>
    public FileStream Stream { get; }

    /// <summary>Leaves the file alone, time stamp and all, when it holds this already.</summary>
    /// <returns>Whether it was written.</returns>
    public static bool Write(string path, ReadOnlySpan<byte> content)
    {
        StepInputs.NoteWritten(path);
        var old = FileState.Resolve(path);
        var isSameSize = old.Exists && old.Length == content.Length;
        if (isSameSize && content.SequenceEqual(File.ReadAllBytes(path)))
        {
            return false;
        }

        // A lock file that several projects share may be a link, and stays one.
        using var file = new AtomicFile(old.Exists ? old.FullName : path);
        file.Stream.Write(content);
        file.Commit();
        return true;
    }

    public static bool Write(string path, string text) => Write(path, Encoding.UTF8.GetBytes(text));

    /// <summary>Deletes what killed builds left. Files that are being written stay.</summary>
    /// <param name="minimumAge">For a shared folder: a file is unheld before its rename.</param>
    public static void DeleteLeftovers(string folder, TimeSpan minimumAge = default)
    {
        bool IsOldEnough(string file) =>
            DateTime.UtcNow - File.GetLastWriteTimeUtc(file) >= minimumAge;

        var leftovers = Directory.Exists(folder) ? Directory.GetFiles(folder, "*" + Suffix) : [];
        foreach (var leftover in leftovers.Where(IsOldEnough))
        {
            try
            {
                using var unheld = new FileStream(
                    leftover,
                    FileMode.Open,
                    FileAccess.Read,
                    FileShare.None,
                    0,
                    FileOptions.DeleteOnClose
                );
            }
            catch (Exception exception)
                when (exception is IOException or UnauthorizedAccessException)
            {
                // Its writer is alive.
            }
        }
    }

    /// <param name="destination">Another path on the same disk, such as one made of a hash.</param>
    public void Commit(string? destination = null)
    {
        Stream.Dispose();
        StepInputs.NoteWritten(destination ?? _destination);
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                File.Move(Stream.Name, destination ?? _destination, overwrite: true);
                return;
            }
            catch (Exception exception) when (attempt < RenameAttempts && MayBeHeld(exception))
            {
                Thread.Sleep(20 * attempt);
            }
        }
    }

    public void Dispose()
    {
        Stream.Dispose();
        File.Delete(Stream.Name);
    }

    // Virus scanners and other builds hold files briefly, and Windows renames over no open file.
    private static bool MayBeHeld(Exception exception) =>
        OperatingSystem.IsWindows() && exception is IOException or UnauthorizedAccessException;
}
