using PyFlink.Core.Frontends.Klio;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Sdk.Tasks;

public sealed class MigrateKlio : FlinkTask
{
    protected override bool IsPartOfBuild => false;

    private protected override Task<IEnumerable<IStepResult>> RunAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        var project = context.Project;
        var migration = KlioMigration.Plan(
            project.FullPath(KlioProperties.KlioJobPath),
            project[KlioProperties.KlioClean].Flag(),
            context.Log
        );
        if (migration.Changes is [])
        {
            Show("Nothing to change.");
        }
        else if (project[KlioProperties.KlioWrite].Flag() && !context.Log.HasErrors)
        {
            migration.Write();
            Show($"Changed {migration.FileNames}.");
        }
        else
        {
            Show(
                $"{migration.Diff}Nothing was written. "
                    + $"Add -p:KlioWrite=true to change {migration.FileNames}."
            );
        }

        return Task.FromResult<IEnumerable<IStepResult>>([]);
    }
}
