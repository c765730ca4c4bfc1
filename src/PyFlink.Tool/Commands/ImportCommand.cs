using System.CommandLine;
using PyFlink.Core.Frontends.Import;

namespace PyFlink.Tool.Commands;

/// <summary>Writes the project for something that was built another way.</summary>
internal static class ImportCommand
{
    public static Command Create(Terminal terminal)
    {
        var source = new Argument<string>("path")
        {
            Description = "A folder, a job's script, a pom.xml or a Zeppelin note.",
            DefaultValueFactory = _ => ".",
        };
        var output = new Option<string>("--output", "-o")
        {
            Description = "For a POM or a note: the project's folder. By default, the file's own.",
            HelpName = "folder",
        };
        var description = "Write a .flinkproj for each existing job. Nothing is overwritten.";
        var command = new Command("import", description) { source, output };
        return command.Does(terminal, async (invocation, cancellation) =>
        {
            var path = invocation.ExistingPath(invocation.Arguments.GetRequiredValue(source));
            var folder = invocation.Arguments.GetValue(output) is { Length: > 0 } typed
                ? terminal.FullPath(typed)
                : null;
            var importer = new Importer(terminal.FullPath("."), terminal.Machine, invocation.Log);
            foreach (var project in await importer.RunAsync(path, folder, cancellation))
            {
                terminal.Output.WriteLine($"Wrote {terminal.ShortPath(project)}.");
            }
        });
    }
}
