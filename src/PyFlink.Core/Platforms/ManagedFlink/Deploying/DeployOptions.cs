using PyFlink.Core.Model.Projects;
using PyFlink.Core.Platforms.ManagedFlink.Publishing;

namespace PyFlink.Core.Platforms.ManagedFlink.Deploying;

/// <summary>How to go about one deployment, as against what the application is to be.</summary>
internal sealed class DeployOptions(Project project)
{
    public bool DryRun { get; } = project["DeployDryRun"].Flag();

    public bool Start { get; } = project["StartApplication"].Flag();

    public bool Prune { get; } = project["PruneRuntimeProperties"].Flag();

    public bool AllowStateLoss { get; } = project["AllowStateLoss"].Flag();

    public TimeSpan Timeout { get; } = Seconds(project["DeployTimeout"], byDefault: 1800);

    public TimeSpan PollInterval { get; } = Seconds(project["DeployPollInterval"], byDefault: 5);

    private static TimeSpan Seconds(Setting setting, int byDefault) =>
        TimeSpan.FromSeconds(setting.Text is null ? byDefault : Math.Min(ConfigurationValue.Number(setting, least: 0), 7 * 24 * 3600));
}
