using System.Globalization;
using System.Text.RegularExpressions;

namespace PyFlink.Core.Packaging.Java;

/// <summary>Reads javac's messages: a heading, the source line, a caret, then details.</summary>
internal static partial class JavacOutput
{
    private const string AddLibrary =
        "Add its artifact as a MavenReference, with Scope=\"provided\" if the runtime has it.";
    private const string ImportFlinkClass =
        "Import that class, since Flink's API is added only for a source that names what it lacks. "
        + "If it is a connector's, add that as a FlinkConnector or MavenReference.";

    /// <param name="sources">The user's path of each file, by the path that javac had.</param>
    public static List<Diagnostic> Parse(string output, IReadOnlyDictionary<string, string> sources)
    {
        var lines = TextFile.Lines(output);
        var diagnostics = new List<Diagnostic>();
        for (var i = 0; i < lines.Length; i++)
        {
            var heading = Heading().Match(lines[i]);
            var file = heading.Groups["file"].Value.Replace('\\', '/');
            if (!heading.Success || !sources.TryGetValue(file, out var source))
            {
                continue;
            }

            var column = 0;
            if (i + 2 < lines.Length && lines[i + 2].Trim() == "^")
            {
                i += 2;
                column = lines[i].IndexOf('^') + 1;
            }

            var indented = lines.Skip(i + 1).TakeWhile(line => line.StartsWith(' '));
            var details = indented.Select(line => Blanks().Replace(line.Trim(), " "));
            var text = string.Join("; ", details.Prepend(heading.Groups["text"].Value));
            var row = int.Parse(heading.Groups["line"].Value, CultureInfo.InvariantCulture);
            var isError = heading.Groups["error"].Success;
            var problem = isError ? Problems.JavaError : Problems.JavaWarning;
            diagnostics.Add(problem.At(new(source, row, column), $"javac: {text}.", FixFor(text)));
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
