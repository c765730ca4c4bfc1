using System.CommandLine;

namespace PyFlink.Tool;

/// <summary>One run of a command. What it reports is printed, and decides the exit code.</summary>
internal sealed class Invocation(ParseResult arguments, Terminal terminal)
{
    public ParseResult Arguments => arguments;

    public Terminal Terminal => terminal;

    public DiagnosticLog Log { get; } = new(onReport: terminal.Print);

    /// <summary>What the last build has reported, and MSBuild has printed already.</summary>
    public IReadOnlyList<Diagnostic> BuildFindings { get; set; } = [];

    public bool IsMisused { get; private set; }

    /// <summary>For a command that stands for another program: that one's exit code.</summary>
    public int PassedOnExitCode { get; set; } = ExitCode.Success;

    public int Outcome =>
        this switch
        {
            { IsMisused: true } => ExitCode.Misuse,
            { PassedOnExitCode: ExitCode.Success, Log.HasErrors: true } => ExitCode.Errors,
            _ => PassedOnExitCode,
        };

    /// <summary>Like <see cref="Log"/>, but prints a repeat too, as from a watch.</summary>
    public void Report(Diagnostic diagnostic)
    {
        if (Log.Reported.Contains(diagnostic))
        {
            Terminal.Print(diagnostic);
        }

        Log.Report(diagnostic);
    }

    /// <summary>Makes sense of what the user typed. What that throws counts as misuse.</summary>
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

    /// <summary>The full path of a file or folder that the user typed, which must exist.</summary>
    public string ExistingPath(string typed)
    {
        if (Terminal.Find(typed) is { } path)
        {
            return path;
        }

        throw Refuse(
            Misuse.LooksLikeOption(typed)
                ? Misuse.NotUnderstood(typed, Arguments)
                : Problems.MissingFile.At(null, $"'{typed}' does not exist.", "Correct the path.")
        );
    }

    /// <summary>The full path of a file that the user typed, which must exist.</summary>
    public string ExistingFile(string typed)
    {
        var path = ExistingPath(typed);
        return File.Exists(path)
            ? path
            : throw Refuse(
                Problems.MissingFile.At(null, $"'{typed}' is a folder.", "Name a file.")
            );
    }

    /// <summary>What to throw to end the command as a misuse.</summary>
    public DiagnosticException Refuse(Diagnostic diagnostic)
    {
        IsMisused = true;
        return new(diagnostic);
    }
}
