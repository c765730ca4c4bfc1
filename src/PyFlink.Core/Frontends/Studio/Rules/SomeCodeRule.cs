using PyFlink.Core.Analysis.Rules;

namespace PyFlink.Core.Frontends.Studio.Rules;

/// <summary>There is something to deploy.</summary>
internal sealed class SomeCodeRule : IRule<CheckedNote>
{
    public void Check(CheckedNote note)
    {
        var isReadable = note.Parsed.Paragraphs.All(paragraph => paragraph.Text.Fault is null);
        if (isReadable && note.Parsed.Sections.Count == 0)
        {
            note.Report(
                Problems.NoCode,
                "The note has no enabled paragraph with Flink SQL, PyFlink or Flink Scala code.",
                "Add one, or enable one."
            );
        }
    }
}
