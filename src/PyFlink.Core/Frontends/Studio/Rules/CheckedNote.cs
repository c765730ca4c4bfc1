using PyFlink.Core.Formats.Sources;
using PyFlink.Core.Frontends.Studio.Analysis;

namespace PyFlink.Core.Frontends.Studio.Rules;

/// <summary>What every rule of a note is given.</summary>
internal sealed record CheckedNote(ParsedNote Parsed, DiagnosticLog Log)
{
    public void Report(Problem problem, SourceOrigin origin, string cause, string fix) =>
        Log.Report(problem.In(origin, cause, fix));

    /// <summary>Reports a fault of the note as a whole.</summary>
    public void Report(Problem problem, string cause, string fix) =>
        Log.Report(problem.At(new(Parsed.Note.File), cause, fix));
}
