using System.Text.RegularExpressions;

namespace PyFlink.EndToEnd.Tests;

/// <summary>What the tests that start an engine share.</summary>
internal static partial class Engines
{
    /// <summary>Their collection. They take turns, so that they do not starve each other.</summary>
    public const string Collection = "Real engines";

    /// <summary>Runs a job that ends, and returns its <see cref="Rows"/>.</summary>
    public static async Task<string[]> RunJobAsync(
        this Workspace workspace,
        params string[] arguments
    )
    {
        var output = await workspace.RunAsync(["run", .. arguments]);
        Assert.DoesNotContain(": warning ", output);
        return Rows(output.Split('\n'));
    }

    /// <summary>What a print sink inserted, sorted, without the prefix of its subtask.</summary>
    public static string[] Rows(IEnumerable<string> lines) =>
        [
            .. lines
                .Select(line => Inserted().Match(line))
                .Where(match => match.Success)
                .Select(match => match.Groups[1].Value)
                .Order(StringComparer.Ordinal),
        ];

    [GeneratedRegex(@"^(?:\S+> )?\+I\[(.*)\]$")]
    private static partial Regex Inserted();
}
