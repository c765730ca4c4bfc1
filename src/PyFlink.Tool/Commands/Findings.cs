using System.Text;
using System.Text.Json.Nodes;

namespace PyFlink.Tool.Commands;

/// <summary>The result of <c>check</c>, for a person and for a program.</summary>
internal static class Findings
{
    public static string Summary(IReadOnlyList<Diagnostic> findings)
    {
        var counts = findings
            .Where(finding => finding.Severity != Severity.Message)
            .CountBy(finding => finding.Severity)
            .OrderByDescending(count => count.Key)
            .Select(count => $"{count.Value} {Word(count.Key)}{(count.Value == 1 ? "" : "s")}");
        return Wording.List(counts.DefaultIfEmpty("no problems found")) + ".";
    }

    public static string ToJson(IReadOnlyList<Diagnostic> findings) =>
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
