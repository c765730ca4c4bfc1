using System.Globalization;
using System.Text.RegularExpressions;

namespace PyFlink.Core.Packaging.Java;

/// <summary>Reads javac's messages. Each is a heading, the source line, a caret under the column, and indented details.</summary>
internal static partial class JavacOutput
{
    private const string AddLibrary =
        "Add its artifact as a MavenReference, with Scope=\"provided\" if the runtime has it.";
    private const string ImportFlinkClass =
        "Import that class, since Flink's API is added only for a source that names what it lacks. "
        + "If it is a connector's, add that as a FlinkConnector or MavenReference.";

    /// <param name="sources">The user's path of each file, by the path that javac was given.</param>
    public static List<Diagnostic> Parse(string output, IReadOnlyDictionary<string, string> sources)
    {
        var lines = TextFile.Lines(output);
        var diagnostics = new List<Diagnostic>();
        for (var i = 0; i < lines.Length; i++)
        {
            if (
                Heading().Match(lines[i]) is not { Success: true } heading
                || !sources.TryGetValue(
                    heading.Groups["file"].Value.Replace('\\', '/'),
                    out var source
                )
            )
            {
                continue;
            }

            var column =
                i + 2 < lines.Length && lines[i + 2].Trim() == "^"
                    ? lines[i += 2].IndexOf('^') + 1
                    : 0;
            var details = lines
                .Skip(i + 1)
                .TakeWhile(line => line.StartsWith(' '))
                .Select(line => Blanks().Replace(line.Trim(), " "));
            var text = string.Join("; ", details.Prepend(heading.Groups["text"].Value));
            var location = new Location(
                source,
                int.Parse(heading.Groups["line"].Value, CultureInfo.InvariantCulture),
                column
            );
            diagnostics.Add(
                (heading.Groups["error"].Success ? Problems.JavaError : Problems.JavaWarning).At(
                    location,
                    $"javac: {text}.",
                    FixFor(text)
                )
            );
        }

        return diagnostics;
    }

    private static string FixFor(string text)
    {
        if (text.Contains("class file for org.apache.flink.", StringComparison.Ordinal))
        {
            return ImportFlinkClass;
        }

        var isMissingLibrary =
            text.StartsWith("package ", StringComparison.Ordinal)
            && text.EndsWith(" does not exist", StringComparison.Ordinal);
        return isMissingLibrary ? AddLibrary : "Correct the source.";
    }

    [GeneratedRegex(
        @"^(?<file>.+?\.java):(?<line>[0-9]{1,9}): (?:(?<error>error)|warning): (?<text>.*)$"
    )]
    private static partial Regex Heading();

    [GeneratedRegex(" {2,}")]
    private static partial Regex Blanks();
}
