using System.Text;

namespace PyFlink.Core.Foundation.Files;

/// <summary>The one place where a user's file becomes text, whichever editor saved it.</summary>
internal static class TextFile
{
    public const int MaximumBytes = 64 << 20;

    private static UTF8Encoding StrictUtf8 => new(false, throwOnInvalidBytes: true);

    /// <summary>The text without its byte-order mark. Line ends stay as they are.</summary>
    /// <param name="namedAt">Where the user named the file.</param>
    public static string Read(string path, Location? namedAt = null) =>
        Decode(ReadBytes(path, namedAt), path);

    public static byte[] ReadBytes(
        string path,
        Location? namedAt = null,
        int maximumBytes = MaximumBytes
    )
    {
        var file = Disk.Info(path);
        if (!file.Exists)
        {
            throw Missing(path, namedAt);
        }

        if (file.Length > maximumBytes)
        {
            var size = Wording.FileSize(file.Length);
            throw Problems.LimitExceeded.Exception(
                new Location(path),
                $"The file is {size}, and the limit is {Wording.FileSize(maximumBytes)}.",
                "Check that it is the right file."
            );
        }

        return File.ReadAllBytes(path);
    }

    public static DiagnosticException Missing(string path, Location? namedAt) =>
        Problems.MissingFile.Exception(
            namedAt,
            $"The file '{path}' does not exist.",
            "Correct the path, or create the file."
        );

    /// <param name="declared">What the file's format declares. A byte-order mark beats it.</param>
    public static string Decode(ReadOnlySpan<byte> bytes, string path, Encoding? declared = null)
    {
        var encoding = DetectEncoding(bytes) ?? declared ?? StrictUtf8;
        var body = bytes.StartsWith(encoding.Preamble) ? bytes[encoding.Preamble.Length..] : bytes;
        try
        {
            return encoding.GetString(body);
        }
        catch (DecoderFallbackException exception)
        {
            var line = body[..Math.Clamp(exception.Index, 0, body.Length)].Count((byte)'\n') + 1;
            var invalid = Convert.ToHexString(exception.BytesUnknown ?? []);
            throw Problems.UnreadableFile.Exception(
                new Location(path, line),
                $"The bytes {invalid} are not valid {encoding.WebName.ToUpperInvariant()}.",
                "Save the file as UTF-8."
            );
        }
    }

    /// <summary>
    /// The encoding that a byte-order mark, or the zero bytes of unmarked UTF-16, reveal. Its
    /// preamble is the file's mark.
    /// </summary>
    public static Encoding? DetectEncoding(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => new UTF8Encoding(true, true),
            [0xFF, 0xFE, 0, 0, ..] => new UTF32Encoding(false, true, true),
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(true, true, true),
            [0xFF, 0xFE, ..] => new UnicodeEncoding(false, true, true),
            [0xFE, 0xFF, ..] => new UnicodeEncoding(true, true, true),
            [not 0, 0, not 0, 0, ..] => new UnicodeEncoding(false, false, true),
            [0, not 0, 0, not 0, ..] => new UnicodeEncoding(true, false, true),
            _ => null,
        };

    /// <summary>The encoding that a file names for itself, or null when it is unknown.</summary>
    public static Encoding? EncodingNamed(string name) =>
        name.ToLowerInvariant().Replace('_', '-') switch
        {
            "utf-8" or "utf8" or "utf-8-sig" or "ascii" or "us-ascii" => StrictUtf8,
            "iso-8859-1" or "iso8859-1" or "latin-1" or "latin1" => Encoding.Latin1,
            ['c', 'p', .. var digits]
                when int.TryParse(digits, out var page) && page is > 0 and < 65536 =>
                CodePagesEncodingProvider.Instance.GetEncoding(page),
            _ => CodePagesEncodingProvider.Instance.GetEncoding(name),
        };

    /// <summary>Splits at LF, CRLF and CR.</summary>
    public static string[] Lines(string text) =>
        text.Split(["\r\n", "\n", "\r"], StringSplitOptions.None);

    /// <summary>Throws at the first merge-conflict marker, if there is one.</summary>
    public static void RefuseConflictMarkers(string text, string path, Problem? problem = null)
    {
        static bool IsMarker(string line) => line.StartsWith("<<<<<<<", StringComparison.Ordinal);

        var index = Array.FindIndex(Lines(text), IsMarker);
        if (index >= 0)
        {
            throw (problem ?? Problems.UnreadableFile).Exception(
                new Location(path, index + 1),
                "The file holds merge-conflict markers.",
                "Finish the merge."
            );
        }
    }
}
