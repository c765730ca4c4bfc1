using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Frontends.Studio.Notes;

namespace PyFlink.Core.Frontends.Studio.Rules;

/// <summary>Only Flink's streaming interpreters, and Markdown.</summary>
internal sealed class InterpreterRule : IRule<CheckedNote>
{
    public void Check(CheckedNote note)
    {
        foreach (var other in note.Parsed.Paragraphs.Where(each => each.Language == Language.Other))
        {
            note.Report(
                Problems.UnsupportedInterpreter,
                other.Directive,
                $"%{other.Text.Interpreter} cannot be deployed: "
                    + "only %flink, %flink.ssql, %flink.pyflink, %flink.ipyflink and %md can.",
                Remedy(other)
            );
        }
    }

    private static string Remedy(Paragraph paragraph) =>
        paragraph.Text.Interpreter switch
        {
            ParagraphText.BatchSql => "Write %flink.ssql, or disable the paragraph.",
            "flink.conf" =>
                "Disable the paragraph. Set table options with SET, and name jars in the project.",
            "python" or "python.ipython" => "Write %flink.pyflink, or disable the paragraph.",
            _ => "Disable or remove the paragraph.",
        };
}
