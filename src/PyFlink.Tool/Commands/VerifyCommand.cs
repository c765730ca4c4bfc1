using System.CommandLine;
using PyFlink.Core.Engines.Local;
using PyFlink.Core.Platforms;

namespace PyFlink.Tool.Commands;

internal static class VerifyCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "verify",
            "Rehearse the application's start on real Flink, without running its job."
        );
        var application = new ApplicationOptions(
            command,
            configuration: "Debug",
            [RunProperties.LocalPython, RunProperties.VerboseRun]
        );
        return command.Does(terminal, async (invocation, cancellation) =>
        {
            var context = await application.LoadAsync(invocation, restore: true, cancellation);
            await VerifyStep.RunAsync(
                context,
                new(terminal.Output.WriteLine, terminal.Errors.WriteLine),
                cancellation
            );
        });
    }
}
