using PyFlink.Core.Frontends.Studio.Analysis;
using PyFlink.Core.Frontends.Studio.Notes;

namespace PyFlink.Core.Frontends.Studio.Rules;

/// <summary>The rules about which paragraphs a note may have.</summary>
internal static class ParagraphRules
{
    private static readonly string[] ParallelismKeys = ["parallelism", "maxParallelism"];

    public static IEnumerable<Diagnostic> Interpreters(ParsedNote note) =>
        from paragraph in note.Paragraphs
        where paragraph.Language == Language.Other
        select Problems.UnsupportedInterpreter.In(
            paragraph.Directive,
            $"%{paragraph.Text.Interpreter} cannot be deployed: only %flink, %flink.ssql, %flink.pyflink, %flink.ipyflink and %md can.",
            paragraph.Text.Interpreter switch
            {
                ParagraphText.BatchSql => "Write %flink.ssql, or disable the paragraph.",
                "flink.conf" =>
                    "Disable the paragraph. Set table options with SET, and name jars in the project.",
                "python" or "python.ipython" => "Write %flink.pyflink, or disable the paragraph.",
                _ => "Disable or remove the paragraph.",
            }
        );

    public static IEnumerable<Diagnostic> Syntax(ParsedNote note) =>
        [
            .. from paragraph in note.Paragraphs
            where paragraph.Text.Fault is not null
            select Problems.InvalidDirective.In(
                paragraph.Directive,
                paragraph.Text.Fault!,
                "Write (key=value, key=value), with double quotes around a value that holds ',', '=' or ')'."
            ),
            .. from section in note.Sections
            where section.Fault is not null
            select Problems.ParagraphSyntax.In(
                section.At(section.Fault!),
                section.Fault!.Value,
                "Correct the code."
            ),
        ];

    public static IEnumerable<Diagnostic> OneLanguage(ParsedNote note)
    {
        var languages = note
            .Code.GroupBy(section => section.Paragraph.Language, section => section.Paragraph)
            .ToList();
        if (languages is [var first, var second])
        {
            yield return Problems.PythonWithScala.In(
                second.First().Directive,
                $"The note has {first.Key} in {Numbers(first)} and {second.Key} in {Numbers(second)}.",
                "An application can have only one of them: rewrite or disable the paragraphs of the other."
            );
        }

        static string Numbers(IEnumerable<Paragraph> paragraphs) =>
            (paragraphs.Count() == 1 ? "paragraph " : "paragraphs ")
            + Wording.List(paragraphs.Select(each => $"{each.Number}"));
    }

    public static IEnumerable<Diagnostic> SomeCode(ParsedNote note)
    {
        if (
            note.Sections.Count == 0
            && note.Paragraphs.All(paragraph => paragraph.Text.Fault is null)
        )
        {
            yield return Problems.NoCode.At(
                new(note.Note.File),
                "The note has no enabled paragraph with Flink SQL, PyFlink or Flink Scala code.",
                "Add one, or enable one."
            );
        }
    }

    public static IEnumerable<Diagnostic> Parallelism(ParsedNote note) =>
        from section in note.Sections
        let settings = ParallelismKeys.Where(section.Paragraph.Text.Properties.ContainsKey).ToList()
        where settings.Count > 0
        select Problems.IgnoredParallelism.In(
            section.Paragraph.Directive,
            $"An application ignores the directive's {Wording.List(settings)}.",
            "Remove it, and set the application's Parallelism and ParallelismPerKPU, or turn on autoscaling."
        );
}
