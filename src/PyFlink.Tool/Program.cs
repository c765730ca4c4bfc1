using System.CommandLine;
using PyFlink.Tool.Commands;

namespace PyFlink.Tool;

internal static class Program
{
    /// <summary>Every command, in the order of the help text.</summary>
    public static IEnumerable<Command> Commands(Terminal terminal) =>
        [
            RunCommand.Create(terminal),
            VerifyCommand.Create(terminal),
            DeployCommand.Create(terminal),
            CheckCommand.Create(terminal),
            ImportCommand.Create(terminal),
            MigrateKlioCommand.Create(terminal),
        ];

    private static async Task<int> Main(string[] arguments)
    {
        using var interrupt = new Interrupt();
        var terminal = Terminal.Current();
        var commands = Commands(terminal);
        return await CommandRunner.RunAsync(commands, arguments, terminal, interrupt.Token);
    }
}
