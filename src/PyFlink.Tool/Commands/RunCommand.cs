using System.CommandLine;
using PyFlink.Core.Running;
using PyFlink.Core.Running.Spark;

namespace PyFlink.Tool.Commands;

internal static class RunCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("run", "Run an application on a local Flink, as the service would.");
        var application = new ApplicationOptions(command, configuration: "Debug")
            .FilePath("--python", "LocalPython", "The interpreter or virtual environment to use.")
            .Text("--spark-version", "SparkVersion", "The Spark that an archive was built for.")
            .FilePath("--script", "PythonEntry", "The script to run with a Data Flow archive.")
            .Switch("--no-wait", "WaitForInserts", "Let the script go on after an INSERT, to start several endless jobs.", "false")
            .Switch("--in-process", "IsolateUdfs", "Run UDFs inside the script's process, for a debugger.", "false");
        var verbose = new Option<bool>("--verbose") { Description = "Show whole stack traces." };
        command.Add(verbose);
        command.Add(new Argument<string[]>("arguments") { Description = "After --, arguments for the entry script." });
        return command.Does(terminal, async (invocation, cancellation) =>
        {
            var context = await application.LoadAsync(invocation, cancellation);
            var arguments = ApplicationOptions.PassedOn(invocation.Arguments);
            Action<string> output = terminal.Output.WriteLine, errors = terminal.Errors.WriteLine;
            var isVerbose = invocation.Arguments.GetValue(verbose);
            invocation.PassedOnExitCode = SparkRun.Serves(context.Project)
                ? await new SparkRun(context, output, errors) { Verbose = isVerbose }
                    .RunAsync(arguments, cancellation)
                : await new LocalRun(context, output, errors).RunAsync(arguments, cancellation);
        });
    }
}
