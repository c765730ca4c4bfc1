using System.Text;

namespace PyFlink.Core.Tests.Foundation.Diagnostics;

public sealed class CatalogueTests
{
    private static readonly string[] Areas =
    [
        "Project",
        "Maven",
        "Python",
        "Archives",
        "Checks",
        "Studio notes",
        "Data Flow",
        "Klio",
        "Run and deploy",
    ];

    [Fact]
    public void Every_problem_has_a_four_digit_number_of_its_own()
    {
        Assert.All(Problems.All(), problem => Assert.Matches(@"^PYFL[1-9]\d{3}$", problem.Code));
        Assert.Distinct(Problems.All().Select(problem => problem.Number));
    }

    [Fact]
    public void The_manual_lists_the_catalogue()
    {
        const string Page = "docs/diagnostics.md";
        var page = new StringBuilder(File.ReadAllText(Checkout.PathOf(Page)).Split("\n## ")[0]);
        foreach (var area in Problems.All().GroupBy(problem => problem.Number / 1000))
        {
            page.Append("\n## ")
                .Append(Areas[area.Key - 1])
                .Append("\n\n| Code | Level | Meaning |\n|---|---|---|\n");
            page.AppendJoin(
                "",
                area.Select(problem =>
                    $"| {problem.Code} | {Level(problem)} | {problem.Summary} |\n"
                )
            );
        }

        Checkout.MatchesSnapshot(Page, page.ToString());
    }

    private static string Level(Problem problem) =>
        problem.IsCheck ? "check error" : problem.Severity.ToString().ToLowerInvariant();
}
