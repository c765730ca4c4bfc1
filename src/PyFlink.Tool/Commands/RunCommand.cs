using System.CommandLine;
using PyFlink.Core.Engines.Local;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Tool.Commands;

internal static class RunCommand
{
    public static Command Create(Terminal terminal)
    {
        var watch = new Option<bool>("--watch") { Description = "Build and run again after each save." };
        var command = new Command("run", "Run an application on this machine, as the service would.") { watch };
        var application = new ApplicationOptions(command, configuration: "Debug")
            .FilePath("--python", "LocalPython", "The interpreter or virtual environment to use.")
            .Text("--spark-version", "SparkVersion", "The Spark that an archive was built for.")
            .FilePath("--script", "PythonEntry", "The script to run with a Data Flow archive.")
            .Text("--web-port", "WebPort", "The port of the web UI.")
            .Switch("--verbose", "VerboseRun", "Show the engine's warnings and whole stack traces.")
            .Switch("--no-wait", "WaitForInserts", "Let the script go on after an INSERT.", "false")
            .Switch("--in-process", "IsolateUdfs", "Run UDFs inside the script, for a debugger.", "false");
        command.Add(new Argument<string[]>("arguments") { Description = "After --, arguments for the entry script." });
        return command.Does(terminal, async (invocation, cancellation) =>
        {
            var console = new RunConsole(terminal.Output.WriteLine, terminal.Errors.WriteLine);
            var run = new LocalRun(console, ApplicationOptions.PassedOn(invocation.Arguments));
            if (invocation.Arguments.GetValue(watch))
            {
                await run.WatchAsync(
                    application.Find(invocation),
                    changed => TryBuildAsync(application, invocation, changed, cancellation),
                    cancellation);
                return;
            }

            var context = await application.LoadAsync(invocation, restore: true, cancellation);
            invocation.PassedOnExitCode = await run.OnceAsync(context, cancellation);
        });
    }

    private static async Task<BuildContext?> TryBuildAsync(
        ApplicationOptions application,
        Invocation invocation,
        IReadOnlyList<string> changed,
        CancellationToken cancellation)
    {
        try
        {
            // A restore takes a third of a build, and no script can call for one.
            var restore = changed.Any(file => Path.GetExtension(file) != ".py");
            return await application.LoadAsync(invocation, restore, cancellation);
        }
        catch (DiagnosticException exception) when (!invocation.IsMisused)
        {
            invocation.Report(exception.Diagnostic);
            return null;
        }
    }
}
