using System.Text;

namespace PyFlink.Core.Frontends.Klio.Editing;

/// <summary>A file of the job, as it is and as it is to be. It keeps its encoding.</summary>
internal sealed class JobFile
{
    public const int MaximumBytes = 1 << 20;

    private readonly byte[]? _original;
    private readonly string _originalText = "";

    /// <summary>Reads the file. One that does not exist yet is empty.</summary>
    public JobFile(string path)
    {
        Path = path;
        if (File.Exists(path))
        {
            _original = TextFile.ReadBytes(path, maximumBytes: MaximumBytes);
            _originalText = TextFile.Decode(_original, path);
        }

        Text = _originalText;
        TextFile.RefuseConflictMarkers(Text, path, Problems.UnreadableKlioFile);
    }

    public string Path { get; }

    public string Text { get; set; }

    public bool Exists => _original is not null;

    public bool IsChanged => !Exists || Text != _originalText;

    private Encoding Encoding => TextFile.DetectEncoding(_original) ?? new UTF8Encoding(false);

    private byte[] Content => [.. Encoding.Preamble, .. Encoding.GetBytes(Text)];

    /// <summary>Writes every file or, when one cannot be written, none.</summary>
    public static void WriteAll(IReadOnlyList<JobFile> files)
    {
        var staged = new List<AtomicFile>();
        var committed = 0;
        try
        {
            foreach (var file in files)
            {
                staged.Add(file.Stage(file.Content));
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

    /// <summary>The change, for <c>patch -p1</c> in the job's folder.</summary>
    public string Diff()
    {
        var name = System.IO.Path.GetFileName(Path);
        var mark = Encoding is UTF8Encoding { Preamble.IsEmpty: false } ? "\uFEFF" : "";
        var names = $"--- {(Exists ? "a/" + name : "/dev/null")}\n+++ b/{name}\n";
        return names + UnifiedDiff.Hunks(mark + _originalText, mark + Text);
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
        if (_original is null)
        {
            File.Delete(Path);
            return;
        }

        using var staged = Stage(_original);
        staged.Commit();
    }
}
