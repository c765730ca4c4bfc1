using System.Text;

namespace PyFlink.Core.Frontends.Klio.Editing;

/// <summary>One of a job's files: as it is on disk, and as it is to be. It keeps its encoding and byte-order mark.</summary>
/// <param name="Original">Null for a file that does not exist yet.</param>
internal sealed record JobFile(string Path, byte[]? Original, string OriginalText)
{
    public const int MaximumBytes = 1 << 20;

    public string Text { get; init; } = OriginalText;

    public bool IsChanged => Original is null || Text != OriginalText;

    private Encoding Encoding => TextFile.DetectEncoding(Original) ?? new UTF8Encoding(false);

    public static JobFile Read(string path)
    {
        if (!File.Exists(path))
        {
            return new(path, null, "");
        }

        var bytes = TextFile.ReadBytes(path, maximumBytes: MaximumBytes);
        var text = TextFile.Decode(bytes, path);
        return TextFile.ConflictMarkerLine(text) is > 0 and var line
            ? throw Problems.UnreadableKlioFile.Exception(
                new(path, line),
                "The file holds merge-conflict markers.",
                "Finish the merge."
            )
            : new(path, bytes, text);
    }

    /// <summary>Writes every file or, when one cannot be written, none.</summary>
    public static void WriteAll(IReadOnlyList<JobFile> files)
    {
        var staged = new List<AtomicFile>();
        var committed = 0;
        try
        {
            foreach (var file in files)
            {
                staged.Add(
                    file.Stage([.. file.Encoding.Preamble, .. file.Encoding.GetBytes(file.Text)])
                );
            }

            for (; committed < staged.Count; committed++)
            {
                staged[committed].Commit();
            }
        }
        catch
        {
            files.Take(committed).ToList().ForEach(file => file.Restore());
            throw;
        }
        finally
        {
            staged.ForEach(file => file.Dispose());
        }
    }

    /// <summary>The change, for <c>patch -p1</c> or <c>git apply</c> in the job's folder.</summary>
    public string Diff()
    {
        var name = System.IO.Path.GetFileName(Path);
        var mark = Encoding is UTF8Encoding { Preamble.IsEmpty: false } ? "\uFEFF" : "";
        return $"--- {(Original is null ? "/dev/null" : "a/" + name)}\n+++ b/{name}\n{UnifiedDiff.Hunks(mark + OriginalText, mark + Text)}";
    }

    /// <summary>A link stays a link, and the file keeps its mode.</summary>
    private AtomicFile Stage(byte[] content)
    {
        var file = FileState.Resolve(Path);
        if (file is { Exists: true, IsReadOnly: true })
        {
            throw Problems.FileSystemFailure.Exception(
                new(Path),
                "The file is read-only, so no file was changed.",
                "Make it writable."
            );
        }

        var staged = new AtomicFile(file.FullName);
        try
        {
            staged.Stream.Write(content);
            if (file.Exists && !OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(staged.Stream.SafeFileHandle, file.UnixFileMode);
            }

            return staged;
        }
        catch
        {
            staged.Dispose();
            throw;
        }
    }

    private void Restore()
    {
        if (Original is null)
        {
            File.Delete(Path);
            return;
        }

        using var staged = Stage(Original);
        staged.Commit();
    }
}
