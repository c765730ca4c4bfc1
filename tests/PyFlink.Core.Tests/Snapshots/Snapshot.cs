using System.CommandLine;
using System.Text.RegularExpressions;

namespace PyFlink.Core.Tests.Snapshots;

/// <summary>Whole outputs, in files. PYFLINK_UPDATE_SNAPSHOTS=1 rewrites them.</summary>
internal static class Snapshot
{
    private static readonly (string Pattern, string Replacement)[] Filters =
    [
        (Regex.Escape($"{Product.Name}/{Product.Version}"), $"{Product.Name}/[VERSION]"),
        (Regex.Escape(RootCommand.ExecutableName), "dotnet-flink"),
        (@"127\.0\.0\.1:\d+", "127.0.0.1:[PORT]"),
        (@"\(\d+ s\)", "([TIME])"),
        ("(?m) +$", ""),
        // The tests' own zips differ from one system to another.
        (@"\b([0-9a-f]{64}|[0-9a-f]{16})\b", "[HASH]"),
        (@"\b[\d.]+ (B|KiB)\b", "[SIZE]"),
    ];

    public static string PathOf(string name) => $"tests/PyFlink.Core.Tests/Snapshots/{name}.txt";

    public static void Matches(string name, IEnumerable<string> sections) =>
        Checkout.MatchesSnapshot(PathOf(name), string.Join('\n', sections));

    /// <summary>Takes out what differs from run to run and from system to system.</summary>
    public static string Scrub(string text, TempFolder folder)
    {
        if (OperatingSystem.IsWindows())
        {
            text = text.ReplaceLineEndings("\n");
            text = Regex.Replace(text, @"(?<=[\w:.])\\{1,2}(?=[\w.])", "/");
        }

        // Its parents may be spelled in several ways: through a link, or in a file: address.
        var name = Regex.Escape(Path.GetFileName(folder.Path));
        var parent = Regex.Escape(Path.GetDirectoryName(folder.Path)!.Replace('\\', '/'));
        text = Regex.Replace(text, $@"({parent}|(\w:)?(/[\w.~%-]+)+)/{name}", "[TEMP]");
        text = text.Replace("file:///[TEMP]", "file://[TEMP]");
        foreach (var (pattern, replacement) in Filters)
        {
            text = Regex.Replace(text, pattern, replacement);
        }

        return text;
    }
}
