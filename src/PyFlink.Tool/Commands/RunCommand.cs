using System.CommandLine;
using PyFlink.Core.Engines.Local;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Platforms;

namespace PyFlink.Tool.Commands;

internal static class RunCommand
{
    public static Command Create(Terminal terminal)
    {
        var watch = new Option<bool>("--watch")
        {
            Description = "Build and run again after each save.",
        };
        var command = new Command(
            "run",
            "Run an application on this machine, as the service would."
        )
        {
            watch,
        };
        Property[] properties =
        [
            .. KnownPlatforms.All.Select(platform => platform.VersionProperty),
            BuildProperties.PythonEntry,
            .. Property.DeclaredBy(typeof(RunProperties)),
        ];
        var application = new ApplicationOptions(command, configuration: "Debug", properties);
        command.Add(
            new Argument<string[]>("arguments")
            {
                Description = "After --, arguments for the entry script.",
            }
        );
        return command.Does(terminal, async (invocation, cancellation) =>
        {
            var console = new RunConsole(terminal.Output.WriteLine, terminal.Errors.WriteLine);
            var run = new LocalRun(
                console,
                ApplicationOptions.PassedOn(invocation.Arguments),
                project => KnownPlatforms.Of(project).CreateLocalEngine(console, cancellation)
            );
            if (invocation.Arguments.GetValue(watch))
            {
                await run.WatchAsync(
                    application.Find(invocation),
                    changed => TryBuildAsync(application, invocation, changed, cancellation),
                    cancellation
                );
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
        CancellationToken cancellation
    )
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
