using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Frontends.Studio.Notes;

/// <param name="Number">Its place in the note, from 1, counting every paragraph.</param>
/// <param name="Location">Where its text stands in the note's file.</param>
internal sealed record Paragraph(int Number, string Title, Location Location, ParagraphText Text)
{
    public bool Enabled { get; init; } = true;

    /// <summary>The names of the forms that it showed when it last ran.</summary>
    public IReadOnlyList<string> SavedForms { get; init; } = [];

    public Language Language => Text.Language;

    public string Body => Text.Body;

    /// <summary>Whether deploying the note passes over it, whatever it holds.</summary>
    public bool IsSkipped =>
        !Enabled || Language == Language.Markdown || (Body.Length == 0 && Text.Fault is null);

    /// <summary>How messages name it, as in "paragraph 3 (Orders)".</summary>
    public string Name =>
        Title.Length == 0 ? $"paragraph {Number}" : $"paragraph {Number} ({Title})";

    public SourceOrigin Directive => OriginOf(Text.DirectiveLine);

    /// <summary>A line of the body, numbered from the paragraph's top as in Zeppelin.</summary>
    public SourceOrigin At(int bodyLine) => OriginOf(Text.BodyLine + bodyLine - 1);

    private SourceOrigin OriginOf(int line) => new(Location, $"{Name}, line {line}");
}
