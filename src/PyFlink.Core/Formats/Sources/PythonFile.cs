using System.Text;

namespace PyFlink.Core.Formats.Sources;

/// <summary>Turns a Python file's bytes into text as Python does: by its <c>coding:</c> comment (PEP 263), else as UTF-8.</summary>
internal static class PythonFile
{
    private const string Marker = "coding";

    public static string Read(string path) => Decode(TextFile.ReadBytes(path), path);

    /// <summary>Bytes that are not valid in the file's encoding are reported as PYFL1005.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes, string path)
    {
        // Python knows more codecs than .NET. They all keep ASCII, so under Latin-1 the code still reads right.
        var declared = DeclaredEncoding(bytes) is { } name
            ? TextFile.EncodingNamed(name) ?? Encoding.Latin1
            : null;
        return TextFile.Decode(bytes, path, declared);
    }

    /// <summary>The name in a comment on the first line, or on the second when the first holds no code.</summary>
    private static string? DeclaredEncoding(ReadOnlySpan<byte> bytes)
    {
        var scanner = new Scanner(Encoding.Latin1.GetString(bytes[..Math.Min(bytes.Length, 2048)]));
        while (scanner.Line <= 2 && !scanner.AtEnd)
        {
            scanner.TakeWhile(next => next is ' ' or '\t' or '\f');
            if (!scanner.AtLineEnd && scanner.Current != '#')
            {
                return null;
            }

            while (!scanner.AtLineEnd && !scanner.Take(Marker + ":") && !scanner.Take(Marker + "="))
            {
                scanner.Take();
            }

            scanner.TakeWhile(next => next is ' ' or '\t');
            var start = scanner.Offset;
            scanner.TakeWhile(next => char.IsAsciiLetterOrDigit(next) || next is '-' or '_' or '.');
            if (scanner.Offset > start)
            {
                return WithoutEmacsSuffix(scanner.Since(start));
            }

            scanner.TakeRestOfLine();
            scanner.Take();
        }

        return null;
    }

    private static string WithoutEmacsSuffix(string name) =>
        name.StartsWith("utf-8-", StringComparison.OrdinalIgnoreCase) ? "utf-8" : name;
}
