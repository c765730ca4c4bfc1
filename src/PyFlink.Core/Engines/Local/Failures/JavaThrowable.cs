using System.Text.RegularExpressions;

namespace PyFlink.Core.Engines.Local.Failures;

/// <summary>One exception of a Java stack trace.</summary>
/// <param name="Type">Its class, without the package.</param>
/// <param name="Frames">
/// Such as <c>com.acme.Slug.eval(Slug.java:12)</c>, the innermost first.
/// </param>
internal sealed partial record JavaThrowable(
    string Type,
    string Message,
    IReadOnlyList<string> Frames
)
{
    /// <summary>The exception of a stack trace, then its cause, down to the root.</summary>
    public static List<JavaThrowable> Chain(string trace)
    {
        // py4j puts a line of its own first.
        trace = Py4JHeading().Replace(trace, "");
        if (!trace.Contains("\n\tat ", StringComparison.Ordinal))
        {
            return [];
        }

        return [.. trace.Split("\nCaused by: ").Select(Parse)];
    }

    /// <summary>Whether a line of a program's output belongs to a stack trace.</summary>
    public static bool IsPartOfTrace(string line) => TraceLine().IsMatch(line);

    public override string ToString() => Message.Length == 0 ? Type : $"{Type}: {Message}";

    private static JavaThrowable Parse(string text)
    {
        var lines = text.Split('\n');
        var heading = string.Join('\n', lines.TakeWhile(line => !FrameLine().IsMatch(line)));
        var frames = lines
            .SkipWhile(line => !FrameLine().IsMatch(line))
            .TakeWhile(line => line.StartsWith("\tat ", StringComparison.Ordinal))
            .Select(line => line["\tat ".Length..]);

        // This class carries exceptions between Flink's processes, and begins with their name.
        heading = heading.Replace(
            "org.apache.flink.util.SerializedThrowable: ",
            "",
            StringComparison.Ordinal
        );
        var parts = heading.Split(':', 2, StringSplitOptions.TrimEntries);
        return new(parts[0].Split('.')[^1], parts.ElementAtOrDefault(1) ?? "", [.. frames]);
    }

    [GeneratedRegex(@"\A.*An error occurred while calling .*\n: ")]
    private static partial Regex Py4JHeading();

    [GeneratedRegex(@"^\t+(at |\.\.\. [0-9]+ more|Suppressed: )")]
    private static partial Regex FrameLine();

    [GeneratedRegex(
        @"^(\t+(at |\.\.\. [0-9]+ more|Suppressed: )|\t*Caused by: |Exception in thread "
            + @"|([a-z][a-z0-9_]*\.){2,}[A-Z][\w$]*(Exception|Error)\b)"
    )]
    private static partial Regex TraceLine();
}
