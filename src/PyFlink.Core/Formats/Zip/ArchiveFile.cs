using Microsoft.Win32.SafeHandles;

namespace PyFlink.Core.Formats.Zip;

/// <summary>The bytes of an archive: a file, or a stored entry of one. Thread-safe.</summary>
internal sealed record ArchiveFile(string Path, SafeFileHandle Handle, long Start, long Length)
{
    private string Name => System.IO.Path.GetFileName(Path);

    public void ReadExactly(Span<byte> buffer, long offset)
    {
        if (offset < 0 || offset > Length - buffer.Length)
        {
            throw Corrupt("it points beyond its own end");
        }

        while (!buffer.IsEmpty)
        {
            var read = RandomAccess.Read(Handle, buffer, Start + offset);
            if (read == 0)
            {
                throw Corrupt("it shrank while it was being read");
            }

            buffer = buffer[read..];
            offset += read;
        }
    }

    public byte[] Read(long offset, int count)
    {
        var bytes = GC.AllocateUninitializedArray<byte>(count);
        ReadExactly(bytes, offset);
        return bytes;
    }

    public DiagnosticException Corrupt(string reason) =>
        Problems.CorruptArchive.Exception(
            new Location(Path),
            $"'{Name}' is not a sound zip archive: {reason}.",
            "Replace the file with a whole copy."
        );

    public DiagnosticException Unsupported(string reason) =>
        Problems.UnsupportedArchive.Exception(
            new Location(Path),
            $"'{Name}' cannot be used: {reason}.",
            "Make the archive again as one plain, deflated zip."
        );

    public DiagnosticException TooLarge(string what) =>
        Problems.LimitExceeded.Exception(
            new Location(Path),
            $"'{Name}' has {what}.",
            "Check that it is the right file."
        );
}
