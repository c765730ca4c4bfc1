using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace PyFlink.Core.Frontends.Klio;

/// <summary>
/// A YAML node and the characters that it spans. YamlDotNet's own model will not do for editing:
/// it puts the anchored node in place of an alias, and does not know where a collection ends.
/// </summary>
/// <param name="Children">A list's items, or a mapping's keys and values in turn.</param>
internal sealed partial record YamlNode(
    ParsingEvent Event,
    int End,
    IReadOnlyList<YamlNode> Children
)
{
    private const int MaximumDepth = 128;

    /// <summary>What an alias stands for.</summary>
    public YamlNode? Target { get; private init; }

    public int Start => (int)Event.Start.Index;

    public int Line => (int)Event.Start.Line;

    public YamlNode Resolved => Target ?? this;

    public string? Value => (Resolved.Event as Scalar)?.Value;

    public bool IsNull =>
        Event
            is Scalar { Style: ScalarStyle.Plain, Value: "" or "~" or "null" or "Null" or "NULL" };

    public bool IsFlow =>
        Event
            is SequenceStart { Style: SequenceStyle.Flow }
                or MappingStart { Style: MappingStyle.Flow };

    public IEnumerable<(YamlNode Key, YamlNode Value)> Entries =>
        Event is MappingStart ? Children.Chunk(2).Select(pair => (pair[0], pair[1])) : [];

    public YamlNode? this[string key] => Entry(key).Value;

    /// <summary>As in PyYAML, the last of repeated keys counts. Nulls if there is none.</summary>
    public (YamlNode Key, YamlNode Value) Entry(string key) =>
        Entries.LastOrDefault(entry => entry.Key.Value == key);

    /// <summary>The first document, or null when there is none.</summary>
    public static YamlNode? Parse(string text, string path)
    {
        try
        {
            // Klio fills in ${NAME} before it parses, so the braces are not YAML's.
            var parser = new Parser(new StringReader(Placeholder().Replace(text, "$$_$1_")));
            parser.Consume<StreamStart>();
            return parser.TryConsume<DocumentStart>(out _) ? Read(parser, [], 0) : null;
        }
        catch (Exception exception) when (IsFromBadYaml(exception))
        {
            var at = (exception as YamlException)?.Start;
            throw Problems.UnreadableKlioFile.Exception(
                new(path, (int)(at?.Line ?? 0), (int)(at?.Column ?? 0)),
                $"The file is not valid YAML: {exception.Message.TrimEnd('.')}.",
                "Correct it."
            );
        }
    }

    private static bool IsFromBadYaml(Exception exception) =>
        exception
            is YamlException
                or InvalidOperationException
                or ArgumentException
                or FormatException
                or OverflowException;

    private static YamlException Fault(ParsingEvent at, string reason) =>
        new(at.Start, at.End, reason);

    private static YamlNode Read(Parser parser, Dictionary<AnchorName, YamlNode> anchors, int depth)
    {
        var first = parser.Consume<ParsingEvent>();
        if (first is AnchorAlias alias)
        {
            var target = anchors.GetValueOrDefault(alias.Value)
                ?? throw Fault(first, $"*{alias.Value} has no anchor");
            return new(first, (int)first.End.Index, []) { Target = target };
        }

        if (depth > MaximumDepth)
        {
            throw Fault(first, $"it is nested more than {MaximumDepth} levels deep");
        }

        var children = new List<YamlNode>();
        while (first is not Scalar && parser.Current is not (SequenceEnd or MappingEnd))
        {
            children.Add(Read(parser, anchors, depth + 1));
        }

        // YamlDotNet lets some stray colons through.
        if (first is MappingStart && children.Count % 2 != 0)
        {
            throw Fault(children[^1].Event, "a value has no key");
        }

        var node = new YamlNode(first, (int)first.End.Index, children);
        if (first is not Scalar)
        {
            var last = parser.Consume<ParsingEvent>();
            var end = node.IsFlow || children is [] ? (int)last.Start.Index + 1 : children[^1].End;
            node = node with { End = end };
        }

        if (first is NodeEvent { Anchor.IsEmpty: false } anchored)
        {
            anchors[anchored.Anchor] = node;
        }

        return node;
    }

    [GeneratedRegex(@"\$\{(\w+)\}")]
    private static partial Regex Placeholder();
}
