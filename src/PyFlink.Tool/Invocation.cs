using System.CommandLine;

namespace PyFlink.Tool;

/// <summary>One run of a command. What it reports to <see cref="Log"/> is printed, and decides the exit code.</summary>
internal sealed class Invocation
{
    internal Invocation(ParseResult arguments, Terminal terminal)
    {
        (Arguments, Terminal) = (arguments, terminal);
        Log = new(onReport: terminal.Print);
    }

    public ParseResult Arguments { get; }

    public Terminal Terminal { get; }

    public DiagnosticLog Log { get; }

    public bool IsMisused { get; private set; }

    /// <summary>For a command that stands for another program: that one's exit code.</summary>
    public int PassedOnExitCode { get; set; } = ExitCode.Success;

    internal int Outcome =>
        this switch
        {
            { IsMisused: true } => ExitCode.Misuse,
            { PassedOnExitCode: ExitCode.Success, Log.HasErrors: true } => ExitCode.Errors,
            _ => PassedOnExitCode,
        };

    /// <summary>Like <see cref="Log"/>, but prints a repeat too, as from a later build of a watch.</summary>
    public void Report(Diagnostic diagnostic)
    {
        if (Log.Reported.Contains(diagnostic))
        {
            Terminal.Print(diagnostic);
        }

        Log.Report(diagnostic);
    }

    /// <summary>Makes sense of what the user typed. A diagnostic that <paramref name="read"/> throws counts as misuse.</summary>
    public T Understand<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (DiagnosticException)
        {
            IsMisused = true;
            throw;
        }
    }

    /// <summary>The full path of a file or folder that the user typed. It is misuse when there is none.</summary>
    public string ExistingPath(string typed) =>
        Understand(() =>
            typed.Length > 0
            && !typed.Contains('\0')
            && Terminal.FullPath(typed) is var path
            && Path.Exists(path)
                ? path
                : throw Problems.MissingFile.Exception(
                    null,
                    $"'{typed}' does not exist.",
                    "Correct the path."
                )
        );

    /// <summary>The full path of a file that the user typed. It is misuse when there is none.</summary>
    public string ExistingFile(string typed) =>
        Understand(() =>
            ExistingPath(typed) is var path && File.Exists(path)
                ? path
                : throw Problems.MissingFile.Exception(
                    null,
                    $"'{typed}' is a folder.",
                    "Name a file."
                )
        );
}
