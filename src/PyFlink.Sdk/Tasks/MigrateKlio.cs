using PyFlink.Core.Frontends.Klio;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Sdk.Tasks;

public sealed class MigrateKlio : FlinkTask
{
    protected override bool IsPartOfBuild => false;

    private protected override Task<IReadOnlyList<ProjectItem>> RunAsync(BuildContext context, CancellationToken cancellation)
    {
        var project = context.Project;
        var migration = KlioMigration.Plan(project.FullPath(project["KlioJobPath"].Text ?? "."), project["KlioClean"].Flag(), context.Log);
        if (migration.Changes is [])
        {
            Show("Nothing to change.");
        }
        else if (project["KlioWrite"].Flag() && !context.Log.HasErrors)
        {
            migration.Write();
            Show($"Changed {migration.FileNames}.");
        }
        else
        {
            Show($"{migration.Diff}Nothing was written. Add -p:KlioWrite=true to change {migration.FileNames}.");
        }

        return Task.FromResult<IReadOnlyList<ProjectItem>>([]);
    }
}
