using PyFlink.Core.Frontends.Studio.Analysis;
using PyFlink.Core.Frontends.Studio.Notes;

namespace PyFlink.Core.Frontends.Studio.Rules;

/// <summary>No dynamic forms. <see cref="ContextRule"/> finds those that code makes through <c>z</c>.</summary>
internal static class FormRule
{
    public const string Fix =
        "Write the value in its place, or read it from the application's runtime properties.";

    public static IEnumerable<Diagnostic> Check(ParsedNote note)
    {
        foreach (var paragraph in note.Paragraphs)
        {
            var written = Templates(paragraph).ToList();
            var saved =
                written.Count > 0
                || paragraph.SavedForms.Count == 0
                || ContextRule.MakesForm(note, paragraph)
                    ? []
                    : paragraph.SavedForms;
            foreach (
                var diagnostic in written.Concat(
                    saved.Select(name =>
                        Problems.DynamicForm.In(
                            paragraph.Directive,
                            $"The paragraph was saved with the dynamic form '{name}'.",
                            "If its code no longer has the form, run it and export the note again."
                        )
                    )
                )
            )
            {
                yield return diagnostic;
            }
        }

        // A form that a paragraph names has been reported there, or is skipped with it.
        foreach (
            var name in note.Note.SavedForms.Where(name =>
                !note.Note.Paragraphs.Any(paragraph => Names(paragraph, name))
            )
        )
        {
            yield return Problems.DynamicForm.At(
                new(note.Note.File),
                $"The note has the dynamic form '{name}'.",
                "Remove it from the top of the note."
            );
        }
    }

    private static bool Names(Paragraph paragraph, string form) =>
        paragraph.Body.Contains(form, StringComparison.Ordinal)
        && (
            paragraph.Body.Contains("$${", StringComparison.Ordinal)
            || paragraph.Body.Contains("z.note", StringComparison.Ordinal)
        );

    /// <summary>Zeppelin expands these before the interpreter sees the text, so quotes and comments do not hide them.</summary>
    private static IEnumerable<Diagnostic> Templates(Paragraph paragraph)
    {
        var expands = paragraph.Text.Properties.TryGetValue("form", out var type)
            ? type.Equals("simple", StringComparison.OrdinalIgnoreCase)
            : paragraph.Language is Language.Sql or Language.Scala
                || paragraph.Text.Interpreter == ParagraphText.BatchSql;
        var (body, line, done) = (expands ? paragraph.Body : "", 1, 0);
        while (
            body.IndexOf("${", done, StringComparison.Ordinal) is >= 0 and var start
            && body.IndexOf('}', start) is >= 0 and var end
        )
        {
            var form = body[
                (start > done && body[start - 1] == '$' ? start - 1 : start)..(end + 1)
            ];
            yield return Problems.DynamicForm.In(
                paragraph.At(line + body.AsSpan(done..start).Count('\n')),
                $"{form.ReplaceLineEndings(" ")} is a dynamic form, even in a string or comment, and an application cannot have one.",
                paragraph.Language == Language.Scala
                    ? $"{Fix} If it is Scala's interpolation, begin the paragraph with %flink(form=native)."
                    : Fix
            );
            (line, done) = (line + body.AsSpan(done..end).Count('\n'), end);
        }
    }
}
