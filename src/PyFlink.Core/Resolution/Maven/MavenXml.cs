using System.Collections.ObjectModel;
using System.Net;
using System.Text;
using System.Xml;

namespace PyFlink.Core.Resolution.Maven;

/// <summary>Reads XML as leniently as Maven, down to HTML's entities and stray bytes.</summary>
internal static class MavenXml
{
    public const int MaximumBytes = 16 << 20;
    public const int MaximumDepth = 128;

    private static readonly IReadOnlyList<Tag> NoChildren = [];
    private static readonly IReadOnlyDictionary<string, string> NoAttributes = ReadOnlyDictionary<
        string,
        string
    >.Empty;

    public static Tag Read(string path, Location? namedAt = null) =>
        Parse(TextFile.ReadBytes(path, namedAt, MaximumBytes), path);

    public static Tag Parse(byte[] bytes, string path)
    {
        var text = TextFile
            .Decode(bytes, path, DeclaredEncoding(bytes))
            .Replace("\r\n", "\n", StringComparison.Ordinal);
        var markup = text.TrimStart();
        var skippedLines = text.AsSpan(0, text.Length - markup.Length).Count('\n');

        // Only this older reader hands over an unknown entity by name. It loads no DTD.
        using var reader = new XmlTextReader(new StringReader(markup))
        {
            DtdProcessing = DtdProcessing.Ignore,
            EntityHandling = EntityHandling.ExpandCharEntities,
            Namespaces = false,
            XmlResolver = null,
        };
        try
        {
            if (reader.MoveToContent() != XmlNodeType.Element)
            {
                throw new XmlException("It has no root element.");
            }

            var root = ReadElement(reader, path, skippedLines);
            var hasConflictMarker = text.Contains("\n<<<<<<<", StringComparison.Ordinal);
            return hasConflictMarker ? throw new XmlException() : root;
        }
        catch (XmlException exception)
        {
            TextFile.RefuseConflictMarkers(text, path);

            throw Problems.UnreadableFile.Exception(
                new(path, reader.LineNumber + skippedLines),
                $"The file is not valid XML: {exception.Message}",
                "Correct it."
            );
        }
    }

    private static Tag ReadElement(XmlTextReader reader, string path, int skippedLines)
    {
        var line = reader.LineNumber + skippedLines;
        var location = new Location(path, line, reader.LinePosition - 1);
        if (reader.Depth >= MaximumDepth)
        {
            throw Problems.LimitExceeded.Exception(
                location,
                $"The XML is nested more than {MaximumDepth} levels deep.",
                "Check that it is the right file."
            );
        }

        var name = reader.Name;
        var isEmpty = reader.IsEmptyElement;

        // Most elements lack attributes, and either children or text: each is made on demand.
        Dictionary<string, string>? attributes = null;
        while (reader.MoveToNextAttribute())
        {
            (attributes ??= [])[reader.Name] = reader.Value;
        }

        List<Tag>? children = null;
        StringBuilder? text = null;
        while (!isEmpty && reader.Read() && reader.NodeType != XmlNodeType.EndElement)
        {
            switch (reader.NodeType)
            {
                case XmlNodeType.Element:
                    (children ??= []).Add(ReadElement(reader, path, skippedLines));
                    break;
                case XmlNodeType.Text or XmlNodeType.CDATA:
                case XmlNodeType.Whitespace when text is not null:
                    (text ??= new()).Append(reader.Value);
                    break;
                case XmlNodeType.EntityReference:
                    (text ??= new()).Append(Entity(reader.Name));
                    break;
            }
        }

        var content = text?.ToString().Trim() ?? "";
        return new(name, content, children ?? NoChildren, attributes ?? NoAttributes, location);
    }

    private static string Entity(string name) =>
        WebUtility.HtmlDecode($"&{name};") is [not '&', ..] character
            ? character
            : throw new XmlException($"The entity '{name}' is not defined.");

    /// <summary>As in Java, stray bytes become U+FFFD. They are usually in a name.</summary>
    private static Encoding DeclaredEncoding(byte[] bytes)
    {
        var start = Encoding.Latin1.GetString(bytes, 0, Math.Min(bytes.Length, 200));
        var declaration = start.TrimStart().Split('>')[0];
        var isDeclaration = declaration.StartsWith("<?xml", StringComparison.Ordinal);
        if (!isDeclaration || declaration.Split("encoding") is not [_, var rest])
        {
            return Encoding.UTF8;
        }

        var encoding = rest.Split('"', '\'') is [_, var name, ..]
            ? TextFile.EncodingNamed(name)
            : null;
        return encoding is null or UTF8Encoding ? Encoding.UTF8 : encoding;
    }
}
