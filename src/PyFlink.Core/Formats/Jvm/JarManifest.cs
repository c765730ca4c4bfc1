using System.Text;
using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Formats.Jvm;

/// <summary>The main section of a jar's manifest (JAR File Specification, "JAR Manifest").</summary>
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
    public static JarManifest Read(ZipReader jar) =>
        Parse(
            jar.Entries.FirstOrDefault(each => IsManifest(each.Name)) is { } entry
                ? jar.Read(entry)
                : []
        );

    public static JarManifest Parse(ReadOnlySpan<byte> content)
    {
        // Lines are joined before they are decoded, since a writer may break one in the middle of a character.
        var text = Encoding.Latin1.GetString(content).Replace("\r\n", "\n").Replace('\r', '\n');
        var main = text.IndexOf("\n\n", StringComparison.Ordinal) is >= 0 and var end
            ? text[..end]
            : text;
        var attributes = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (
            var line in Encoding
                .UTF8.GetString(Encoding.Latin1.GetBytes(main.Replace("\n ", "")))
                .Split('\n')
        )
        {
            if (line.IndexOf(':') is > 0 and var colon)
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
                if ((width += rune.Utf8SequenceLength) > MaximumLineBytes)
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
