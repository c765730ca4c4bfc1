using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Frontends.Studio.Notes;

namespace PyFlink.Core.Frontends.Studio.Rules;

/// <summary>Python or Scala, not both.</summary>
internal sealed class OneLanguageRule : IRule<CheckedNote>
{
    public void Check(CheckedNote note)
    {
        var paragraphs = note.Parsed.Code.Select(section => section.Paragraph);
        if (paragraphs.GroupBy(paragraph => paragraph.Language).ToList() is [var first, var second])
        {
            note.Report(
                Problems.PythonWithScala,
                second.First().Directive,
                $"The note has {first.Key} in {Numbers(first)} and "
                    + $"{second.Key} in {Numbers(second)}.",
                "An application can have only one of them: "
                    + "rewrite or disable the paragraphs of the other."
            );
        }
    }

    private static string Numbers(IEnumerable<Paragraph> paragraphs) =>
        (paragraphs.Count() == 1 ? "paragraph " : "paragraphs ")
        + Wording.List(paragraphs.Select(each => $"{each.Number}"));
}
