using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Frontends.Studio.Notes;

namespace PyFlink.Core.Frontends.Studio.Rules;

/// <summary>
/// No dynamic forms. <see cref="ContextRule"/> finds those that code makes through <c>z</c>.
/// </summary>
internal sealed class FormRule : IRule<CheckedNote>
{
    public const string Fix =
        "Write the value in its place, or read it from the application's runtime properties.";

    public void Check(CheckedNote note)
    {
        foreach (var paragraph in note.Parsed.Paragraphs)
        {
            var isWritten = ExpandsTemplates(paragraph) && ReportTemplates(note, paragraph);
            if (
                isWritten
                || paragraph.SavedForms.Count == 0
                || ContextRule.MakesForm(note.Parsed, paragraph)
            )
            {
                continue;
            }

            foreach (var name in paragraph.SavedForms)
            {
                note.Report(
                    Problems.DynamicForm,
                    paragraph.Directive,
                    $"The paragraph was saved with the dynamic form '{name}'.",
                    "If its code no longer has the form, run it and export the note again."
                );
            }
        }

        // A form that a paragraph names has been reported there, or is skipped with it.
        var file = note.Parsed.Note;
        foreach (var name in file.SavedForms)
        {
            if (!file.Paragraphs.Any(paragraph => Names(paragraph, name)))
            {
                var cause = $"The note has the dynamic form '{name}'.";
                note.Report(Problems.DynamicForm, cause, "Remove it from the top of the note.");
            }
        }
    }

    private static bool Names(Paragraph paragraph, string form) =>
        paragraph.Body.Contains(form, StringComparison.Ordinal)
        && (
            paragraph.Body.Contains("$${", StringComparison.Ordinal)
            || paragraph.Body.Contains("z.note", StringComparison.Ordinal)
        );

    private static bool ExpandsTemplates(Paragraph paragraph)
    {
        if (paragraph.Text.Properties.TryGetValue("form", out var type))
        {
            return type.Equals("simple", StringComparison.OrdinalIgnoreCase);
        }

        return paragraph.Language is Language.Sql or Language.Scala
            || paragraph.Text.Interpreter == ParagraphText.BatchSql;
    }

    /// <summary>
    /// Zeppelin expands these before the interpreter sees the text, so quotes and comments do not
    /// hide them.
    /// </summary>
    /// <returns>Whether there are any.</returns>
    private static bool ReportTemplates(CheckedNote note, Paragraph paragraph)
    {
        var body = paragraph.Body;
        var line = 1;
        var done = 0;
        while (true)
        {
            var start = body.IndexOf("${", done, StringComparison.Ordinal);
            var end = start < 0 ? -1 : body.IndexOf('}', start);
            if (end < 0)
            {
                return done > 0;
            }

            // A form of the whole note starts with two dollar signs.
            var first = start > done && body[start - 1] == '$' ? start - 1 : start;
            var form = body[first..(end + 1)].ReplaceLineEndings(" ");
            note.Report(
                Problems.DynamicForm,
                paragraph.At(line + body.AsSpan(done..start).Count('\n')),
                $"{form} is a dynamic form, even in a string or comment, "
                    + "and an application cannot have one.",
                paragraph.Language == Language.Scala
                    ? $"{Fix} If it is Scala's interpolation, "
                        + "begin the paragraph with %flink(form=native)."
                    : Fix
            );
            line += body.AsSpan(done..end).Count('\n');
            done = end;
        }
    }
}
