using System.Text;
using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Formats.Jvm;

/// <summary>The main section of a manifest (JAR File Specification, "JAR Manifest").</summary>
/// <param name="Attributes">Its names are compared without regard to case.</param>
internal sealed record JarManifest(IReadOnlyDictionary<string, string> Attributes)
{
    public const string EntryName = "META-INF/MANIFEST.MF";
    public const string MultiRelease = "Multi-Release";

    private const int MaximumLineBytes = 72;

    public bool IsMultiRelease =>
        string.Equals(this[MultiRelease], "true", StringComparison.OrdinalIgnoreCase);

    public string? this[string name] => Attributes.GetValueOrDefault(name);

    /// <summary>Java finds the manifest in any letter case.</summary>
    public static bool IsManifest(string entryName) =>
        entryName.Equals(EntryName, StringComparison.OrdinalIgnoreCase);

    /// <summary>A jar without a manifest has no attributes.</summary>
    public static JarManifest Read(ZipReader jar)
    {
        var entry = jar.Entries.FirstOrDefault(each => IsManifest(each.Name));
        return Parse(entry is null ? [] : jar.Read(entry));
    }

    public static JarManifest Parse(ReadOnlySpan<byte> content)
    {
        // Lines are joined before decoding: a writer may break one within a character.
        var text = Encoding.Latin1.GetString(content).Replace("\r\n", "\n").Replace('\r', '\n');
        var mainSection = text.Split("\n\n", 2)[0].Replace("\n ", "");
        var lines = Encoding.UTF8.GetString(Encoding.Latin1.GetBytes(mainSection)).Split('\n');
        var attributes = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var line in lines)
        {
            var colon = line.IndexOf(':');
            if (colon > 0)
            {
                attributes[line[..colon]] = line[(colon + 1)..].Trim();
            }
        }

        return new(attributes);
    }

    /// <summary>A manifest of these "Name: value" lines.</summary>
    public static byte[] Format(IEnumerable<string> headers)
    {
        var text = new StringBuilder();
        foreach (var header in headers)
        {
            var width = 0;
            foreach (var rune in header.EnumerateRunes())
            {
                width += rune.Utf8SequenceLength;
                if (width > MaximumLineBytes)
                {
                    text.Append("\r\n ");
                    width = 1 + rune.Utf8SequenceLength;
                }

                text.Append(rune.ToString());
            }

            text.Append("\r\n");
        }

        return Encoding.UTF8.GetBytes(text.Append("\r\n").ToString());
    }
}
