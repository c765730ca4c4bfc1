using System.Text;

namespace PyFlink.Core.Formats.Sources;

/// <summary>Decodes a Python file by its <c>coding:</c> comment (PEP 263), else as UTF-8.</summary>
internal static class PythonFile
{
    public static string Read(string path) => Decode(TextFile.ReadBytes(path), path);

    /// <summary>Bytes that are not valid in the file's encoding are reported as PYFL1005.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes, string path)
    {
        // Python knows more codecs than .NET. All keep ASCII, so as Latin-1 the code reads right.
        var name = DeclaredEncoding(bytes);
        var declared = name is null ? null : TextFile.EncodingNamed(name) ?? Encoding.Latin1;
        return TextFile.Decode(bytes, path, declared);
    }

    /// <summary>From a comment on line 1, or on line 2 when line 1 holds no code.</summary>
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

            while (!scanner.AtLineEnd && !scanner.Take("coding:") && !scanner.Take("coding="))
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
