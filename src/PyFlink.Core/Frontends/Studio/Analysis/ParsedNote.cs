using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Frontends.Studio.Notes;

namespace PyFlink.Core.Frontends.Studio.Analysis;

/// <summary>A note with its code parsed, once for all rules and generators.</summary>
internal sealed class ParsedNote
{
    public ParsedNote(Note note)
    {
        Note = note;
        var python = new PythonReader();
        var scala = new ScalaReader();
        Section? Read(Paragraph paragraph) =>
            paragraph.Language switch
            {
                Language.Sql => ReadSql(paragraph),
                Language.Python => python.Read(paragraph),
                Language.Scala => scala.Read(paragraph),
                _ => null,
            };

        Sections = [.. Paragraphs.Select(Read).OfType<Section>().Where(HasContent)];
        JavaFunctions = Analysis.JavaFunctions.Translate(In(Language.Scala));
    }

    public Note Note { get; }

    /// <summary>The paragraphs that are not skipped.</summary>
    public IEnumerable<Paragraph> Paragraphs =>
        Note.Paragraphs.Where(paragraph => !paragraph.IsSkipped);

    /// <summary>The paragraphs that an application can run, with more than comments.</summary>
    public IReadOnlyList<Section> Sections { get; }

    public IEnumerable<SqlSection> Sql => Sections.OfType<SqlSection>();

    public IEnumerable<CodeSection> Code => Sections.OfType<CodeSection>();

    /// <summary>What the Scala registers. Null if it does more, and must be compiled.</summary>
    public IReadOnlyList<JavaFunction>? JavaFunctions { get; }

    public IEnumerable<CodeSection> In(Language language) =>
        Code.Where(section => section.Paragraph.Language == language);

    /// <summary>Whether the code needs one of the names that Zeppelin predefines.</summary>
    public bool Uses(params string[] names) =>
        Code.Any(section => section.Links.Any(link => link.IsFree && names.Contains(link.Name)));

    /// <summary>Whether the code gives one of those a value that SQL does not see.</summary>
    public bool Redefines(string name) =>
        Code.SelectMany(section => section.Links)
            .Where(link => link is { IsMember: false, Rest: [{ Text: "=" or ":" }, ..] })
            .Any(link => link.Name == name);

    /// <summary>The SQL in a string of Python or Scala.</summary>
    public static List<SqlCommand> SqlIn(Token literal) =>
        SqlCommand.Parse(string.Join('\n', literal.Value.Split('\n').Select(BlankMargin)));

    /// <summary>A line may begin with the bar that <c>stripMargin</c> removes.</summary>
    private static string BlankMargin(string line) =>
        line.TrimStart() is ['|', .. var rest] ? rest.PadLeft(line.Length) : line;

    private static bool HasContent(Section section) =>
        section.Fault is not null
        || section is SqlSection { Commands: not [] } or CodeSection { Statements: not [] };

    private static SqlSection ReadSql(Paragraph paragraph)
    {
        var commands = SqlCommand.Parse(paragraph.Body);
        return new(paragraph, commands)
        {
            Fault = commands
                .Select(command => Brackets.FindFault(command.Statement.Tokens))
                .FirstOrDefault(fault => fault is not null),
        };
    }
}
