using System.Text;

namespace PyFlink.Core.Formats.Jvm;

/// <summary>ServiceLoader's files: named after an interface, with one provider a line.</summary>
internal static class ServiceFile
{
    public const string Folder = "META-INF/services/";

    /// <summary>The interface that an entry lists providers for. Null for other entries.</summary>
    public static string? ServiceOf(string entryName) =>
        entryName.StartsWith(Folder, StringComparison.Ordinal)
        && entryName.Length > Folder.Length
        && entryName.IndexOf('/', Folder.Length) < 0
            ? entryName[Folder.Length..]
            : null;

    /// <summary>The dotted class names, in order, each once.</summary>
    public static IReadOnlyList<string> Providers(byte[] content)
    {
        var lines = TextFile.Lines(Encoding.UTF8.GetString(content).TrimStart('\uFEFF'));
        return [.. lines.Select(ProviderIn).Where(name => name.Length > 0).Distinct()];
    }

    /// <summary>A line without its comment and blanks.</summary>
    public static string ProviderIn(string line) => line.Split('#', 2)[0].Trim(' ', '\t', '\f');
}
