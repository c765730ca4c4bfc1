using System.CommandLine;
using PyFlink.Tool.Commands;

namespace PyFlink.Tool;

internal static class Program
{
    /// <summary>Every command, in the order of the help text. Each has a file in Commands/.</summary>
    private static readonly Func<Terminal, Command>[] All =
    [
        RunCommand.Create,
        VerifyCommand.Create,
        DeployCommand.Create,
        CheckCommand.Create,
        ImportCommand.Create,
        MigrateKlioCommand.Create,
    ];

    public static IEnumerable<Command> Commands(Terminal terminal) =>
        All.Select(create => create(terminal));

    private static async Task<int> Main(string[] arguments)
    {
        using var interrupt = new Interrupt();
        var terminal = Terminal.Current();
        return await CommandRunner.RunAsync(
            Commands(terminal),
            arguments,
            terminal,
            interrupt.Token
        );
    }
}
