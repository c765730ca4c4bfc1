using System.CommandLine;
using PyFlink.Core.Frontends.Import;
using PyFlink.Core.Frontends.Studio.Notes;

namespace PyFlink.Tool.Commands;

/// <summary>Writes the project for something that was built another way.</summary>
internal static class ImportCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("file") { Description = "A pom.xml, or a Zeppelin note." };
        var output = new Option<string>("--output", "-o")
        {
            Description = "The project's folder. By default, the file's own.",
            HelpName = "folder",
        };
        var description = "Write a .flinkproj for an existing application. Nothing is overwritten.";
        var command = new Command("import", description) { file, output };
        return command.Does(terminal, async (invocation, cancellation) =>
        {
            var path = invocation.ExistingFile(invocation.Arguments.GetRequiredValue(file));
            var folder = invocation.Arguments.GetValue(output) is { Length: > 0 } typed
                ? terminal.FullPath(typed)
                : Path.GetDirectoryName(path)!;
            var log = invocation.Log;
            var project = Path.GetExtension(path).ToLowerInvariant() is ".xml" or ".pom"
                ? await PomImport.RunAsync(path, folder, terminal.Machine, log, cancellation)
                : NoteImport.Run(Note.Read(path), folder, log);
            terminal.Output.WriteLine($"Wrote {terminal.ShortPath(project)}.");
        });
    }
}
