using System.Globalization;
using System.Text.RegularExpressions;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Engines.Local.Toolchain;

/// <summary>Asks a Java for its release and its home, once.</summary>
/// <param name="suitable">The releases that the caller can use.</param>
internal sealed partial class JavaProbe(BuildContext context, IReadOnlyList<int> suitable)
{
    private readonly ProgramAnswers _answers = new(context, ["java", string.Join(' ', suitable)]);

    /// <summary>Null for a program that is no working Java, such as the stub of macOS.</summary>
    public async Task<LocalJava?> DescribeAsync(string program, CancellationToken cancellation)
    {
        if (_answers.Recall([program])?.Split(' ', 2) is [var known, var knownHome])
        {
            return new(program, int.Parse(known, CultureInfo.InvariantCulture), knownHome);
        }

        var report = await AskAsync(program, cancellation);
        if (VersionLine().Match(report) is not { Success: true } version)
        {
            return null;
        }

        var release = int.Parse(version.Groups[1].Value, CultureInfo.InvariantCulture);
        var real = RealPath.Of(program) ?? program;
        var stated = HomeLine().Match(report).Groups[1].Value.Trim();
        var home = Directory.Exists(stated)
            ? RealPath.Of(stated)!
            : Path.GetFullPath(Path.Combine(real, "..", ".."));

        // A shim that was refused is asked again: the user may since have told it to choose better.
        var isShim = real != LocalJava.PathIn(home);
        if (!isShim || suitable.Contains(release))
        {
            string[] paths = [LocalJava.PathIn(home), Path.Combine(home, "release")];
            _answers.Remember([program], $"{release} {home}", paths, isShim);
        }

        return new(program, release, home);
    }

    private async Task<string> AskAsync(string program, CancellationToken cancellation)
    {
        var java = new ChildProcess(
            context.Machine,
            program,
            ["-XshowSettings:properties", "-version"]
        )
        {
            WorkingFolder = context.Project.Folder,
        };
        try
        {
            var result = await java.RunAsync(cancellation);
            return result.Errors + result.Output;
        }
        catch (DiagnosticException exception) when (exception.Is(Problems.MissingProgram))
        {
            return "";
        }
    }

    [GeneratedRegex("""^\w+ version "(?:1\.)?([0-9]{1,3})""", RegexOptions.Multiline)]
    private static partial Regex VersionLine();

    [GeneratedRegex(@"^ +java\.home = (.+)$", RegexOptions.Multiline)]
    private static partial Regex HomeLine();
}
