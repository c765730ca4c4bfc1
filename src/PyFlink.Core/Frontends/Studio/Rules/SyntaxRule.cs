using PyFlink.Core.Analysis.Rules;

namespace PyFlink.Core.Frontends.Studio.Rules;

/// <summary>Each paragraph's directive and code can be read.</summary>
internal sealed class SyntaxRule : IRule<CheckedNote>
{
    public void Check(CheckedNote note)
    {
        foreach (var paragraph in note.Parsed.Paragraphs.Where(each => each.Text.Fault is not null))
        {
            note.Report(
                Problems.InvalidDirective,
                paragraph.Directive,
                paragraph.Text.Fault!,
                "Write (key=value, key=value), with double quotes around a value that holds ',', "
                    + "'=' or ')'."
            );
        }

        foreach (var section in note.Parsed.Sections)
        {
            if (section.Fault is { } fault)
            {
                var origin = section.At(fault);
                note.Report(Problems.ParagraphSyntax, origin, fault.Value, "Correct the code.");
            }
        }
    }
}
