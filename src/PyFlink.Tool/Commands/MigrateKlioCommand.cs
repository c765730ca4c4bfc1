using System.CommandLine;
using PyFlink.Core.Frontends.Klio;

namespace PyFlink.Tool.Commands;

internal static class MigrateKlioCommand
{
    public static Command Create(Terminal terminal)
    {
        var folder =
            new Argument<string>("folder") { Description = "The job's folder, which holds klio-job.yaml.", DefaultValueFactory = _ => "." };
        var write = new Option<bool>("--write") { Description = "Change the files, all or none. Without it, print a diff." };
        var clean = new Option<bool>("--clean") { Description = "Also stop copying setup.py and MANIFEST.in into the image." };
        var command = new Command("migrate-klio", "Move a Klio job from setup.py packaging to FnAPI.") { folder, write, clean };
        return command.Does(terminal, (invocation, _) =>
        {
            var arguments = invocation.Arguments;
            var migration =
                KlioMigration.Plan(invocation.ExistingPath(arguments.GetRequiredValue(folder)), arguments.GetValue(clean), invocation.Log);
            if (migration.Changes is [])
            {
                terminal.Errors.WriteLine("Nothing to change.");
            }
            else if (arguments.GetValue(write))
            {
                migration.Write();
                terminal.Output.WriteLine($"Changed {migration.FileNames}.");
            }
            else
            {
                terminal.Output.Write(migration.Diff);
                terminal.Errors.WriteLine($"Nothing was written. Add --write to change {migration.FileNames}.");
            }
        });
    }
}
