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
        var jvmOptions = CompilerFolder.JvmOptions.Append("-XX:TieredStopAtLevel=1");
        string[] arguments = [.. jvmOptions.Select(option => "-J" + option), "@" + ArgumentFile];
        var result = await folder.Command(machine, program, arguments).RunAsync(cancellation);

        var output = result.Errors + result.Output;
        var diagnostics = JavacOutput.Parse(output, copies);
        diagnostics.ForEach(log.Report);
        var isExplained = diagnostics.Exists(diagnostic => diagnostic.Severity == Severity.Error);
        if (result.ExitCode != 0 && !isExplained)
        {
            var isTooOld =
                output.Contains("release version", StringComparison.Ordinal)
                || output.Contains("--release", StringComparison.Ordinal);
            var fix = isTooOld ? install : "Mend what it names.";
            log.Report(Problems.JavaError.At(location, $"{program} failed:\n{output.Trim()}", fix));
        }

        return result.ExitCode == 0;
    }

    private static string Quoted(string argument) =>
        $"\"{argument.Replace("\\", @"\\").Replace("\"", "\\\"")}\"";

    /// <summary>javac gets UTF-8 copies, since it refuses a byte-order mark.</summary>
    /// <returns>Each source's path, by the path of its copy.</returns>
    private Dictionary<string, string> Prepare(JavacRequest request, string release)
    {
        folder.Clear();
        var copies = new Dictionary<string, string>();
        foreach (var source in request.Sources)
        {
            var name = Path.GetFileNameWithoutExtension(source);
            var copy = FormattableString.Invariant($"sources/{copies.Count}/{name}.java");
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
