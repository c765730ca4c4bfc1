using System.CommandLine;
using System.Text;
using System.Text.Json.Nodes;

namespace PyFlink.Tool.Commands;

/// <summary>The result of <c>check</c> or <c>verify</c>, for a person and for a program.</summary>
internal static class Findings
{
    public static Option<bool> JsonOption() =>
        new("--json") { Description = "Also print the findings as JSON, on standard output." };

    /// <param name="path">What was looked at.</param>
    public static void Print(Invocation invocation, string path, bool asJson)
    {
        if (invocation.IsMisused)
        {
            return;
        }

        // That a build has failed is no finding beside its own errors.
        var ofBuild = invocation.BuildFindings;
        var hasFailed = ofBuild.Any(finding => finding.Severity == Severity.Error);
        IReadOnlyList<Diagnostic> findings = hasFailed
            ? ofBuild
            : [.. ofBuild, .. invocation.Log.Reported];
        var terminal = invocation.Terminal;
        terminal.Output.Write(
            asJson ? ToJson(findings) : $"{terminal.ShortPath(path)}: {Summary(findings)}\n"
        );
    }

    private static string Summary(IReadOnlyList<Diagnostic> findings)
    {
        var counts = findings
            .Where(finding => finding.Severity != Severity.Message)
            .CountBy(finding => finding.Severity)
            .OrderByDescending(count => count.Key)
            .Select(count => $"{count.Value} {Word(count.Key)}{(count.Value == 1 ? "" : "s")}");
        return Wording.List(counts.DefaultIfEmpty("no problems found")) + ".";
    }

    private static string ToJson(IReadOnlyList<Diagnostic> findings) =>
        Encoding.UTF8.GetString(JsonFile.Format(findings.Select(Describe).ToJsonArray()));

    private static JsonObject Describe(Diagnostic finding) =>
        new()
        {
            ["code"] = finding.Code,
            ["severity"] = Word(finding.Severity),
            ["file"] = finding.Location?.File,
            ["line"] = finding.Location?.Line > 0 ? finding.Location.Line : null,
            ["cause"] = finding.Cause,
            ["fix"] = finding.Fix,
        };

    private static string Word(Severity severity) => severity.ToString().ToLowerInvariant();
}
