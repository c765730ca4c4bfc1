using System.CommandLine;
using PyFlink.Core.Frontends.Klio;

namespace PyFlink.Tool.Commands;

internal static class MigrateKlioCommand
{
    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string>("folder")
        {
            Description = "The job's folder, which holds klio-job.yaml.",
            DefaultValueFactory = _ => ".",
        };
        var description = "Move a Klio job from setup.py packaging to FnAPI.";
        var command = new Command("migrate-klio", description) { folder };
        var write = new PropertyOption(KlioProperties.KlioWrite, command);
        var clean = new PropertyOption(KlioProperties.KlioClean, command);
        return command.Does(terminal, (invocation, _) =>
        {
            var arguments = invocation.Arguments;
            var migration = KlioMigration.Plan(
                invocation.ExistingPath(arguments.GetRequiredValue(folder)),
                clean.Typed(arguments) is not null,
                invocation.Log
            );
            if (migration.Changes is [])
            {
                terminal.Errors.WriteLine("Nothing to change.");
            }
            else if (write.Typed(arguments) is not null)
            {
                migration.Write();
                terminal.Output.WriteLine($"Changed {migration.FileNames}.");
            }
            else
            {
                terminal.Output.Write(migration.Diff);
                terminal.Errors.WriteLine(
                    $"Nothing was written. Add --write to change {migration.FileNames}."
                );
            }
        });
    }
}
