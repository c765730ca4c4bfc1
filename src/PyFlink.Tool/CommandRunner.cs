using System.CommandLine;
using System.CommandLine.Help;

namespace PyFlink.Tool;

/// <summary>What all commands share: parsing, diagnostics, cancellation and exit codes.</summary>
internal static class CommandRunner
{
    /// <summary>Gives a command its work.</summary>
    public static Command Does(
        this Command command,
        Terminal terminal,
        Func<Invocation, CancellationToken, Task> work
    )
    {
        command.SetAction(
            async (arguments, cancellation) =>
            {
                var invocation = new Invocation(arguments, terminal);
                await invocation.Log.GuardAsync(() => work(invocation, cancellation));
                return invocation.Outcome;
            }
        );
        return command;
    }

    /// <summary>Gives a command work that waits for nothing.</summary>
    public static Command Does(
        this Command command,
        Terminal terminal,
        Action<Invocation, CancellationToken> work
    ) =>
        command.Does(terminal, (invocation, cancellation) =>
            Task.Run(() => work(invocation, cancellation), cancellation)
        );

    /// <returns>The <see cref="ExitCode"/>.</returns>
    public static async Task<int> RunAsync(
        IEnumerable<Command> commands,
        string[] arguments,
        Terminal terminal,
        CancellationToken cancellation
    )
    {
        var root = new RootCommand(
            "Checks, imports, runs and deploys PyFlink applications, and migrates Klio jobs."
        );
        commands.ToList().ForEach(root.Add);

        // A file's name may begin with @, so there are no response files.
        var parsed = root.Parse(
            arguments is [] ? ["--help"] : arguments,
            new() { ResponseFileTokenReplacer = null }
        );
        if (parsed.Errors.Count > 0)
        {
            terminal.Print(Misuse.Of(parsed));
            return ExitCode.Misuse;
        }

        if (parsed.Action is HelpAction help && terminal.Width is { } width)
        {
            help.MaxWidth = width;
        }

        try
        {
            var configuration = new InvocationConfiguration
            {
                Output = terminal.Output,
                Error = terminal.Errors,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            };
            return await parsed.InvokeAsync(configuration, cancellation);
        }
        catch (OperationCanceledException)
        {
            terminal.Errors.WriteLine("Cancelled.");
            return ExitCode.Interrupted;
        }
    }
}
