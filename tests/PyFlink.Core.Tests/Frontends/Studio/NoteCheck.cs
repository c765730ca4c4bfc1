using PyFlink.Core.Frontends.Studio;
using PyFlink.Core.Frontends.Studio.Notes;

namespace PyFlink.Core.Tests.Frontends.Studio;

internal static class NoteCheck
{
    public static DiagnosticLog OfJson(string json)
    {
        var log = new DiagnosticLog();
        NoteCompilation.Check(NoteReader.Parse(json, "note.zpln"), log);
        return log;
    }

    public static DiagnosticLog Of(params string?[] paragraphs) => OfJson(TestNote.Of(paragraphs));

    /// <summary>Each diagnostic as its number, paragraph and line: "6030@2:3".</summary>
    public static string Summary(this DiagnosticLog log) =>
        string.Join(
            ' ',
            log.Reported.Select(diagnostic =>
                diagnostic.Code[4..]
                + System.Text.RegularExpressions.Regex.Match(
                    diagnostic.Cause,
                    @"^In paragraph (\d+).*?, line (\d+): "
                ) switch
                {
                    { Success: true } place => place.Result("@$1:$2"),
                    _ => "",
                }
            )
        );
}
