using System.Collections.ObjectModel;
using System.Net;
using System.Text;
using System.Xml;

namespace PyFlink.Core.Resolution.Maven;

/// <summary>
/// Reads XML as leniently as Maven does: HTML's entities, undeclared prefixes and stray bytes all occur in published POMs.
/// </summary>
internal static class MavenXml
{
    public const int MaximumBytes = 16 << 20;
    public const int MaximumDepth = 128;

    public static Tag Read(string path, Location? namedAt = null) =>
        Parse(TextFile.ReadBytes(path, namedAt, MaximumBytes), path);

    public static Tag Parse(byte[] bytes, string path)
    {
        var text = TextFile
            .Decode(bytes, path, DeclaredEncoding(bytes))
            .Replace("\r\n", "\n", StringComparison.Ordinal);
        var markup = text.TrimStart();
        var skippedLines = text.AsSpan(0, text.Length - markup.Length).Count('\n');

        // Only this older reader hands over an entity by name instead of failing on it. It loads no DTD.
        using var reader = new XmlTextReader(new StringReader(markup))
        {
            DtdProcessing = DtdProcessing.Ignore,
            EntityHandling = EntityHandling.ExpandCharEntities,
            Namespaces = false,
            XmlResolver = null,
        };
        try
        {
            var root =
                reader.MoveToContent() == XmlNodeType.Element
                    ? ReadElement(reader, path, skippedLines)
                    : throw new XmlException("It has no root element.");
            return text.Contains("\n<<<<<<<", StringComparison.Ordinal)
                ? throw new XmlException()
                : root;
        }
        catch (XmlException exception)
        {
            throw TextFile.ConflictMarkerLine(text) is > 0 and var line
                ? Problems.UnreadableFile.Exception(
                    new(path, line),
                    "The file holds merge-conflict markers.",
                    "Finish the merge."
                )
                : Problems.UnreadableFile.Exception(
                    new(path, reader.LineNumber + skippedLines),
                    $"The file is not valid XML: {exception.Message}",
                    "Correct it."
                );
        }
    }

    private static Tag ReadElement(XmlTextReader reader, string path, int skippedLines)
    {
        var location = new Location(
            path,
            reader.LineNumber + skippedLines,
            reader.LinePosition - 1
        );
        if (reader.Depth >= MaximumDepth)
        {
            throw Problems.LimitExceeded.Exception(
                location,
                $"The XML is nested more than {MaximumDepth} levels deep.",
                "Check that it is the right file."
            );
        }

        var (name, isEmpty) = (reader.Name, reader.IsEmptyElement);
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

        return new(
            name,
            text?.ToString().Trim() ?? "",
            children ?? (IReadOnlyList<Tag>)[],
            attributes
                ?? (IReadOnlyDictionary<string, string>)ReadOnlyDictionary<string, string>.Empty,
            location
        );
    }

    private static string Entity(string name) =>
        WebUtility.HtmlDecode($"&{name};") is [not '&', ..] character
            ? character
            : throw new XmlException($"The entity '{name}' is not defined.");

    /// <summary>Bytes that do not fit the encoding become U+FFFD, as in Java: they are usually in a developer's name.</summary>
    private static Encoding DeclaredEncoding(byte[] bytes)
    {
        var declaration = Encoding
            .Latin1.GetString(bytes, 0, Math.Min(bytes.Length, 200))
            .TrimStart()
            .Split('>')[0];
        return
            declaration.StartsWith("<?xml", StringComparison.Ordinal)
            && declaration.Split("encoding") is [_, var rest]
            && rest.Split('"', '\'') is [_, var name, ..]
            && TextFile.EncodingNamed(name) is { } encoding and not UTF8Encoding
            ? encoding
            : Encoding.UTF8;
    }
}
