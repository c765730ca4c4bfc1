using System.CommandLine;
using PyFlink.Tool;

namespace PyFlink.Core.Tests.Tool;

/// <summary>Runs <c>dotnet flink</c> in process, with a folder and variables of its own.</summary>
public sealed class TestTool : IDisposable
{
    /// <summary>The working folder. The user's home is <c>.home/</c> inside it.</summary>
    internal TempFolder Folder { get; } = new();

    public Dictionary<string, string> Variables { get; } = [];

    internal Func<Terminal, IEnumerable<Command>> Commands { get; init; } = Program.Commands;

    internal Task<ProcessResult> RunAsync(params string[] arguments) =>
        RunUntilAsync(arguments, Cancellation);

    internal async Task<ProcessResult> RunUntilAsync(
        string[] arguments,
        CancellationToken cancellation
    )
    {
        using StringWriter output = new() { NewLine = "\n" },
            errors = new() { NewLine = "\n" };
        var terminal = new Terminal(
            TextWriter.Synchronized(output),
            TextWriter.Synchronized(errors),
            new(Variables, Folder[".home"]),
            Folder.Path
        )
        {
            Width = 100,
        };
        var exitCode = await CommandRunner.RunAsync(
            Commands(terminal),
            arguments,
            terminal,
            cancellation
        );
        return new(exitCode, output.ToString(), errors.ToString());
    }

    public void Dispose() => Folder.Dispose();
}
