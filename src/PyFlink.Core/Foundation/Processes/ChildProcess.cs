using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using System.Threading.Channels;

namespace PyFlink.Core.Foundation.Processes;

internal sealed record ProcessResult(int ExitCode, string Output, string Errors);

/// <summary>
/// A program to run with no shell in between, so that arguments stay text. Cancelling ends it and
/// all that it started.
/// </summary>
internal sealed record ChildProcess(
    Machine Machine,
    string Program,
    IReadOnlyList<string> Arguments
)
{
    /// <summary>
    /// How long the output of a program that has ended may stay silent. What it left running may
    /// hold it open for ever.
    /// </summary>
    private static readonly TimeSpan OutputTimeout = TimeSpan.FromSeconds(5);

    public string? WorkingFolder { get; init; }

    /// <summary>Changes to the machine's variables. Null removes one.</summary>
    public IReadOnlyDictionary<string, string?> Variables { get; init; } =
        new Dictionary<string, string?>();

    /// <summary>Lines for its standard input. Without them, that is closed at once.</summary>
    public ChannelReader<string>? Input { get; init; }

    /// <summary>Runs it and keeps what it prints.</summary>
    public async Task<ProcessResult> RunAsync(CancellationToken cancellation)
    {
        var output = new StringBuilder();
        var errors = new StringBuilder();
        var exitCode = await RunAsync(
            line => output.Append(line).Append('\n'),
            line => errors.Append(line).Append('\n'),
            cancellation
        );
        return new(exitCode, output.ToString(), errors.ToString());
    }

    /// <summary>Runs it and hands on each line as it is printed.</summary>
    /// <returns>The exit code.</returns>
    public async Task<int> RunAsync(
        Action<string> onOutput,
        Action<string> onError,
        CancellationToken cancellation
    )
    {
        using var process = Start();
        try
        {
            _ = FeedAsync(process.StandardInput, cancellation);
            var exit = process.WaitForExitAsync(cancellation);
            var output = PumpAsync(process.StandardOutput, onOutput, exit, cancellation);
            var errors = PumpAsync(process.StandardError, onError, exit, cancellation);
            await Task.WhenAll(output, errors, exit).WaitAsync(cancellation);
            return process.ExitCode;
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }

    private static async Task PumpAsync(
        StreamReader reader,
        Action<string> onLine,
        Task exit,
        CancellationToken cancellation
    )
    {
        while (true)
        {
            var next = reader.ReadLineAsync(cancellation).AsTask();
            await Task.WhenAny(next, exit);
            if (!next.IsCompleted)
            {
                await Task.WhenAny(next, Task.Delay(OutputTimeout, cancellation));
            }

            var line = next.IsCompleted ? await next : null;
            if (line is null)
            {
                return;
            }

            onLine(line);
        }
    }

    /// <summary>It fails when the program has ended, which the caller sees for itself.</summary>
    private async Task FeedAsync(StreamWriter input, CancellationToken cancellation)
    {
        var lines = Input?.ReadAllAsync(cancellation) ?? AsyncEnumerable.Empty<string>();
        await foreach (var line in lines)
        {
            await input.WriteLineAsync(line);
        }

        input.Close();
    }

    private Process Start()
    {
        var isBatchFile = OperatingSystem.IsWindows() && BatchFile.Is(Program);
        var start = isBatchFile
            ? new ProcessStartInfo(BatchFile.Interpreter, BatchFile.CommandLine(Program, Arguments))
            : new ProcessStartInfo(Program, Arguments);
        start.WorkingDirectory = WorkingFolder;
        start.RedirectStandardInput = true;
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;
        start.StandardOutputEncoding = Encoding.UTF8;
        start.StandardErrorEncoding = Encoding.UTF8;
        start.Environment.Clear();
        foreach (var (name, value) in Machine.Variables)
        {
            start.Environment[name] = value;
        }

        foreach (var (name, value) in Variables)
        {
            start.Environment.Remove(name);
            if (value is not null)
            {
                start.Environment[name] = value;
            }
        }

        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception exception)
        {
            throw Problems.MissingProgram.Exception(
                null,
                exception.Message.TrimEnd('.') + ".",
                "Check that the program is installed."
            );
        }
    }
}
