using System.Globalization;

namespace PyFlink.Core.Packaging.Java;

/// <summary>What to compile, against what, for which Java. Paths are full.</summary>
internal sealed record JavacRequest(
    IReadOnlyList<string> Sources,
    IReadOnlyList<string> ClassPath,
    int JavaVersion
);

/// <param name="folder">It is emptied first.</param>
/// <param name="location">Where the project asks for Java to be compiled.</param>
internal sealed class Javac(Machine machine, CompilerFolder folder, Location location)
{
    private const string ArgumentFile = "arguments.txt";
    private const string Classes = CompilerFolder.Classes;

    /// <returns>Whether it compiled. Errors and warnings go to the log.</returns>
    public async Task<bool> CompileAsync(
        JavacRequest request,
        DiagnosticLog log,
        CancellationToken cancellation
    )
    {
        var release = request.JavaVersion.ToString(CultureInfo.InvariantCulture);
        var install =
            $"Install a JDK of version {release} or later, and put it on the PATH or in JAVA_HOME.";
        var program = machine.FindJavaProgram("javac")
            ?? throw Problems.MissingProgram.Exception(
                location,
                "JavaSource needs javac, which was not found.",
                install
            );
        var copies = Prepare(request, release);

        // javac is done before Java's optimising compiler could repay its cost.
        var options = CompilerFolder
            .JvmOptions.Append("-XX:TieredStopAtLevel=1")
            .Select(option => "-J" + option);
        var result = await folder
            .Command(machine, program, [.. options, "@" + ArgumentFile])
            .RunAsync(cancellation);

        var output = result.Errors + result.Output;
        var diagnostics = JavacOutput.Parse(output, copies);
        diagnostics.ForEach(log.Report);
        if (
            result.ExitCode != 0
            && !diagnostics.Exists(diagnostic => diagnostic.Severity == Severity.Error)
        )
        {
            var isTooOld =
                output.Contains("release version", StringComparison.Ordinal)
                || output.Contains("--release", StringComparison.Ordinal);
            log.Report(
                Problems.JavaError.At(
                    location,
                    $"{program} failed:\n{output.Trim()}",
                    isTooOld ? install : "Mend what it names."
                )
            );
        }

        return result.ExitCode == 0;
    }

    private static string Quoted(string argument) =>
        $"\"{argument.Replace("\\", @"\\").Replace("\"", "\\\"")}\"";

    /// <summary>javac is given UTF-8 copies of the sources, since it refuses a byte-order mark and knows one encoding at a time.</summary>
    /// <returns>Each source's path, by the path of its copy.</returns>
    private Dictionary<string, string> Prepare(JavacRequest request, string release)
    {
        folder.Clear();
        var copies = new Dictionary<string, string>();
        foreach (var source in request.Sources)
        {
            var copy = FormattableString.Invariant(
                $"sources/{copies.Count}/{Path.GetFileNameWithoutExtension(source)}.java"
            );
            folder.Write(copy, TextFile.Read(source));
            copies[copy] = source;
        }

        // A source path of its own stops javac from compiling sources that it finds inside jars.
        string[] arguments =
        [
            "--release",
            release,
            "-encoding",
            "UTF-8",
            "-g",
            "-proc:none",
            "-Xlint:-options",
            "-d",
            Classes,
            "-sourcepath",
            Classes,
            "-classpath",
            folder.ClassPath([.. request.ClassPath, Classes]),
            .. copies.Keys,
        ];
        folder.Write(ArgumentFile, string.Join('\n', arguments.Select(Quoted)));
        return copies;
    }
}
