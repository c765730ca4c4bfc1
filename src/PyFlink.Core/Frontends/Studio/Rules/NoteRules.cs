using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Frontends.Studio.Analysis;

namespace PyFlink.Core.Frontends.Studio.Rules;

/// <summary>What AWS requires of a note that is deployed as an application with durable state, and what else would stop one.</summary>
internal static class NoteRules
{
    private static readonly Func<ParsedNote, IEnumerable<Diagnostic>>[] All =
    [
        ParagraphRules.Interpreters,
        ParagraphRules.Syntax,
        ParagraphRules.OneLanguage,
        ParagraphRules.SomeCode,
        ParagraphRules.Parallelism,
        FormRule.Check,
        CodeRules.Environments,
        CodeRules.IPython,
        ContextRule.Check,
        CaseClassRule.Check,
        SqlRules.Statements,
        SqlRules.OneDmlParagraph,
        JobRule.Check,
        TableRule.Check,
    ];

    /// <summary>Reports every violation, in the order of the note's file; those of the note as a whole come last.</summary>
    public static void Check(ParsedNote note, DiagnosticLog log) =>
        All.SelectMany(rule => rule(note))
            .OrderBy(diagnostic =>
                diagnostic.Location is { Line: > 0 and var line } ? line : int.MaxValue
            )
            .ToList()
            .ForEach(log.Report);

    public static Diagnostic In(
        this Problem problem,
        SourceOrigin origin,
        string cause,
        string fix
    ) => origin.Place(problem.At(null, cause, fix));
}
