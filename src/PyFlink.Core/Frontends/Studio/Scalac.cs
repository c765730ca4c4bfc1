using System.Globalization;
using System.Text.RegularExpressions;
using PyFlink.Core.Frontends.Studio.Generation;
using PyFlink.Core.Frontends.Studio.Rules;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Packaging.Java;

namespace PyFlink.Core.Frontends.Studio;

/// <summary>Runs the Scala compiler, and points its errors at the note.</summary>
/// <param name="compiler">The compiler's own jars.</param>
internal sealed partial class Scalac(
    BuildContext context,
    string java,
    CompilerFolder folder,
    IReadOnlyList<string> compiler
)
{
    private const string Source = "Main.scala";
    private const string ArgumentFile = "arguments.txt";

    /// <returns>Whether it compiled.</returns>
    public async Task<bool> CompileAsync(
        GeneratedCode program,
        IReadOnlyList<string> classPath,
        CancellationToken cancellation
    )
    {
        folder.Clear();
        folder.Write(Source, program.Text);

        // The class path may be too long for a command line. In this file a backslash escapes.
        var jars = OperatingSystem.IsWindows()
            ? folder.ClassPath(classPath).Replace('\\', '/')
            : folder.ClassPath(classPath);
        folder.Write(
            ArgumentFile,
            $"-encoding UTF-8 -nowarn -d {CompilerFolder.Classes} -classpath \"{jars}\" {Source}"
        );
        string[] arguments =
        [
            .. CompilerFolder.JvmOptions,
            "-Xss16m",
            "-cp",
            folder.ClassPath(compiler),
            "scala.tools.nsc.Main",
            "@" + ArgumentFile,
        ];
        var result = await folder.Command(context.Machine, java, arguments).RunAsync(cancellation);

        var output = (result.Errors + result.Output).Trim();
        var errors = Error().Matches(output);
        foreach (Match error in errors)
        {
            Report(error, program);
        }

        if (result.ExitCode != 0 && errors.Count == 0)
        {
            var cause = $"The Scala compiler failed:\n{output}";
            var fix =
                "Mend what it names. "
                + "A Java that is newer than the compiler needs a newer ScalaVersion.";
            context.Log.Report(Problems.ScalaError.At(new(program.Map.Source), cause, fix));
        }

        return result.ExitCode == 0;
    }

    private void Report(Match error, GeneratedCode program)
    {
        var line = int.Parse(error.Groups["line"].Value, CultureInfo.InvariantCulture);
        var lines = error.Groups["text"].Value;
        var words = lines.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries);
        var text = string.Join(' ', words).TrimEnd('.');
        var isUnknownName =
            text.Contains("member of package", StringComparison.Ordinal)
            || text.StartsWith("not found", StringComparison.Ordinal);
        var fix = isUnknownName
            ? "Correct the name, or add its jar to the project: "
                + "Studio keeps jars in the notebook's configuration."
            : "Correct the code.";
        context.Log.Report(Problems.ScalaError.In(program.Map.Find(line), $"scalac: {text}.", fix));
    }

    /// <summary>A heading, any details, the source line, and a caret under the column.</summary>
    [GeneratedRegex(
        @"^Main\.scala:(?<line>[0-9]{1,9}): error: (?<text>(?:.*\n)+?).*\n\s*\^$",
        RegexOptions.Multiline
    )]
    private static partial Regex Error();
}
