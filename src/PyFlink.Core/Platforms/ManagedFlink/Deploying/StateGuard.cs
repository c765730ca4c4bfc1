using PyFlink.Core.Model.Steps;
using PyFlink.Core.Platforms.ManagedFlink.Publishing;

namespace PyFlink.Core.Platforms.ManagedFlink.Deploying;

/// <summary>
/// State is never lost by surprise: a loss that nobody asked for is refused, and one that somebody
/// did is announced.
/// </summary>
internal sealed class StateGuard(
    BuildContext context,
    ApplicationSettings settings,
    RemoteApplication remote,
    DeployOptions options
)
{
    /// <param name="updates">The deployment changes the application.</param>
    public void Check(bool updates)
    {
        var restore = UpdatePlan.Restore(settings, remote);
        var restarts = remote.IsRunning ? updates : options.Start;
        if (restarts && restore.Type == RestoreSettings.Skip)
        {
            Warn(
                "The job starts with no state, as ApplicationRestoreType asks.",
                "Remove the setting to restore the latest snapshot."
            );
            return;
        }

        CheckRuntime();
        if (updates && remote.IsRunning && !remote.TakesSnapshots)
        {
            var isMeant = settings.Values.Any(value =>
                value.Property == "SnapshotsEnabled" && !(bool)value.Value
            );
            Lose(
                isMeant,
                $"{settings.Name} runs with snapshots off, so the restart loses its state.",
                "Let the job finish and stop it"
            );
        }

        if (restarts && restore.Type == RestoreSettings.Custom)
        {
            Warn(
                $"The job goes back to the snapshot '{restore.SnapshotName}'.",
                "Remove SnapshotName to restore the latest one."
            );
        }

        if (restarts && restore.AllowNonRestoredState == true)
        {
            Warn(
                "AllowNonRestoredState is on, "
                    + "so state that the new job has no place for is dropped.",
                "Set it to false to fail instead."
            );
        }
    }

    private void CheckRuntime()
    {
        var wanted = settings.Engine?.Number;
        var running = remote.RuntimeEnvironment?.Split('-')[^1].Replace('_', '.');
        if (wanted is null || !Version.TryParse(running, out var current))
        {
            return;
        }

        if (wanted < current)
        {
            Lose(
                isMeant: false,
                $"{settings.Name} is on Flink {current}, "
                    + $"whose state Flink {wanted} may be unable to read.",
                $"Set FlinkVersion to {current}"
            );
        }
        else if (wanted.Major > current.Major)
        {
            Warn(
                $"State that Flink {current} wrote with Kryo may not restore on Flink {wanted}.",
                "Keep a snapshot to go back to."
            );
        }
    }

    private void Lose(bool isMeant, string cause, string advice)
    {
        if (!isMeant && !options.AllowStateLoss)
        {
            throw Problems.StateWouldBeLost.Exception(
                context.Project.Location,
                cause,
                $"Nothing was changed. {advice}, "
                    + "or accept this with --allow-state-loss (AllowStateLoss)."
            );
        }

        Warn(cause, "");
    }

    private void Warn(string cause, string fix) =>
        context.Log.Report(Problems.StateAtRisk.At(context.Project.Location, cause, fix));
}
