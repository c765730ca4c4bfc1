using PyFlink.Core.Analysis.Rules;

namespace PyFlink.Core.Frontends.Studio.Rules;

/// <summary>Parallelism belongs to the application, not to a paragraph.</summary>
internal sealed class ParallelismRule : IRule<CheckedNote>
{
    private static readonly string[] Keys = ["parallelism", "maxParallelism"];

    public void Check(CheckedNote note)
    {
        foreach (var paragraph in note.Parsed.Sections.Select(section => section.Paragraph))
        {
            var settings = Array.FindAll(Keys, paragraph.Text.Properties.ContainsKey);
            if (settings.Length > 0)
            {
                note.Report(
                    Problems.IgnoredParallelism,
                    paragraph.Directive,
                    $"An application ignores the directive's {Wording.List(settings)}.",
                    "Remove it, and set the application's Parallelism and ParallelismPerKPU, "
                        + "or turn on autoscaling."
                );
            }
        }
    }
}
