using System.Text;

namespace PyFlink.Core.Formats.Jvm;

/// <summary>The files that <c>java.util.ServiceLoader</c> reads: named after an interface, with one provider class a line.</summary>
internal static class ServiceFile
{
    public const string Folder = "META-INF/services/";

    /// <summary>The interface that an entry lists providers for, or null when it is no service file.</summary>
    public static string? ServiceOf(string entryName) =>
        entryName.StartsWith(Folder, StringComparison.Ordinal)
        && entryName.Length > Folder.Length
        && entryName.IndexOf('/', Folder.Length) < 0
            ? entryName[Folder.Length..]
            : null;

    /// <summary>The dotted class names, in order, each once.</summary>
    public static IReadOnlyList<string> Providers(byte[] content) =>
        [
            .. TextFile
                .Lines(Encoding.UTF8.GetString(content).TrimStart('\uFEFF'))
                .Select(ProviderIn)
                .Where(name => name.Length > 0)
                .Distinct(),
        ];

    /// <summary>A line without its comment and blanks.</summary>
    public static string ProviderIn(string line) =>
        (line.IndexOf('#') is >= 0 and var comment ? line[..comment] : line).Trim(' ', '\t', '\f');
}
