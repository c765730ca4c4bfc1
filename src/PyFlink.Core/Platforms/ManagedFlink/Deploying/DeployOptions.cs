using PyFlink.Core.Model.Projects;

namespace PyFlink.Core.Platforms.ManagedFlink.Deploying;

/// <summary>How to go about one deployment, as against what the application is to be.</summary>
internal sealed class DeployOptions(Project project)
{
    private const int SecondsInAWeek = 7 * 24 * 3600;

    public bool DryRun { get; } = project[DeployProperties.DeployDryRun].Flag();

    public bool Start { get; } = project[DeployProperties.StartApplication].Flag();

    public bool Prune { get; } = project[DeployProperties.PruneRuntimeProperties].Flag();

    public bool AllowStateLoss { get; } = project[DeployProperties.AllowStateLoss].Flag();

    public TimeSpan Timeout { get; } = Seconds(project[DeployProperties.DeployTimeout]);

    public TimeSpan PollInterval { get; } = Seconds(project[DeployProperties.DeployPollInterval]);

    private static TimeSpan Seconds(Setting setting) =>
        TimeSpan.FromSeconds(Math.Min(setting.Number(least: 0), SecondsInAWeek));
}
