using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Frontends.Studio.Analysis;

namespace PyFlink.Core.Frontends.Studio.Rules;

/// <summary>
/// What AWS requires of a note that is deployed as an application with durable state, and what else
/// would stop one.
/// </summary>
internal static class NoteRules
{
    public static IRule<CheckedNote>[] All() =>
        [
            new InterpreterRule(),
            new SyntaxRule(),
            new OneLanguageRule(),
            new SomeCodeRule(),
            new ParallelismRule(),
            new FormRule(),
            new EnvironmentRule(),
            new PlainPythonRule(),
            new ContextRule(),
            new CaseClassRule(),
            new StatementRule(),
            new OneDmlParagraphRule(),
            new JobRule(),
            new TableRule(),
        ];

    /// <summary>For a sound note whose project has no jar.</summary>
    public static IRule<CheckedNote>[] WithoutJars() => [new FunctionJarRule()];

    /// <summary>
    /// Reports every violation, in the order of the note's file; those of the note as a whole come
    /// last.
    /// </summary>
    public static void Check(ParsedNote note, DiagnosticLog log, CancellationToken cancellation)
    {
        var found = new DiagnosticLog();
        RuleRunner.Run(All(), new(note, found), cancellation);
        foreach (var diagnostic in found.Reported.OrderBy(LineOf))
        {
            log.Report(diagnostic);
        }
    }

    public static Diagnostic In(
        this Problem problem,
        SourceOrigin origin,
        string cause,
        string fix
    ) => origin.Place(problem.At(null, cause, fix));

    private static int LineOf(Diagnostic diagnostic) =>
        diagnostic.Location is { Line: > 0 } place ? place.Line : int.MaxValue;
}
