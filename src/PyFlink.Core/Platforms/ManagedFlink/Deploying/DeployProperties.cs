using PyFlink.Core.Model.Settings;
using static PyFlink.Core.Model.Settings.PropertyType;

namespace PyFlink.Core.Platforms.ManagedFlink.Deploying;

/// <summary>How to go about one deployment, as against what the application is to be.</summary>
internal static class DeployProperties
{
    public static readonly Property DeployDryRun = new(
        Flag,
        "Whether only to show what would change."
    )
    {
        Default = "false",
        Option = "--dry-run",
    };

    public static readonly Property StartApplication = new(
        Flag,
        "Whether to start the application if it is not running."
    )
    {
        Default = "false",
        Option = "--start",
    };

    public static readonly Property AwsProfile = new(Text, "The profile of the AWS CLI.")
    {
        Option = "--profile",
    };

    public static readonly Property AllowStateLoss = new(
        Flag,
        "Whether to go ahead although the job's state cannot be kept."
    )
    {
        Default = "false",
        Option = "--allow-state-loss",
    };

    public static readonly Property PruneRuntimeProperties = new(
        Flag,
        "Whether to remove runtime properties that the project does not set."
    )
    {
        Default = "false",
        Option = "--prune",
    };

    public static readonly Property DeployTimeout = new(
        Number,
        "The seconds to wait for each operation."
    )
    {
        Default = "1800",
        Option = "--timeout",
    };

    public static readonly Property DeployPollInterval = new(
        Number,
        "The seconds between two looks at an operation."
    )
    {
        Default = "5",
    };
}
