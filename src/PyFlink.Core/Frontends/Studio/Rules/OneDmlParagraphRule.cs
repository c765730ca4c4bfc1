using PyFlink.Core.Analysis.Rules;

namespace PyFlink.Core.Frontends.Studio.Rules;

/// <summary>All INSERT statements are in one paragraph, which makes them one job.</summary>
internal sealed class OneDmlParagraphRule : IRule<CheckedNote>
{
    public void Check(CheckedNote note)
    {
        var sections = note.Parsed.Sql.Where(section => section.FirstInsert is not null).ToList();
        foreach (var section in sections.Skip(1))
        {
            note.Report(
                Problems.SeveralDmlParagraphs,
                section.At(section.FirstInsert!),
                "This INSERT would be a second job: "
                    + $"{sections[0].Paragraph.Name} has INSERT statements too.",
                "Move all INSERT statements into one paragraph."
            );
        }
    }
}
