using PyFlink.Core.Model.Settings;
using PyFlink.Core.Platforms.ManagedFlink.Publishing;
using static PyFlink.Core.Model.Settings.PropertyType;

namespace PyFlink.Core.Platforms.ManagedFlink;

/// <summary>
/// What the application is to be on the service. They are published beside the zip.
/// </summary>
internal static class ServiceProperties
{
    public static readonly Property ApplicationName = new(
        Text,
        "The application's name. By default it is the project's."
    )
    {
        Option = "--name",
    };

    public static readonly Property ApplicationDescription = new(
        Text,
        "The description of a new application."
    );

    public static readonly Property AwsRegion = new(
        Text,
        "The region. By default it is the AWS CLI's."
    )
    {
        Option = "--region",
    };

    public static readonly Property ServiceExecutionRole = new(
        Text,
        "The ARN of the role that it runs as. A new application needs one."
    )
    {
        Option = "--role",
    };

    public static readonly Property CodeBucket = new(
        Text,
        "The S3 bucket for its code, with a folder if you like. Without it, an update goes "
            + "beside the present code."
    )
    {
        Option = "--bucket",
    };

    public static readonly Property LogStreamARN = new(
        Text,
        "The ARN of the CloudWatch stream that it logs to."
    )
    {
        Option = "--log-stream",
    };

    public static readonly Property SubnetIds = new(List, "The subnets of its VPC.");

    public static readonly Property SecurityGroupIds = new(List, "The security groups of its VPC.");

    public static readonly Property ApplicationTags = new(
        List,
        "The tags of a new application, as in team=data;tier=1."
    );

    public static readonly Property ApplicationRestoreType = new(
        Text,
        "Where a starting job takes its state from. By default it is the latest snapshot."
    )
    {
        Option = "--skip-restore",
        SwitchValue = RestoreSettings.Skip,
    };

    public static readonly Property SnapshotName = new(
        Text,
        "The snapshot to restore, if not the latest."
    )
    {
        Option = "--snapshot",
    };

    public static readonly Property AllowNonRestoredState = new(
        Flag,
        "Whether to drop state that the new job has no place for."
    )
    {
        Option = "--allow-non-restored-state",
    };

    public static readonly Property Parallelism = new(Number, "The job's parallelism.")
    {
        Option = "--parallelism",
    };

    public static readonly Property ParallelismPerKPU = new(
        Number,
        "The parallel tasks that one KPU runs."
    );

    public static readonly Property AutoScalingEnabled = new(
        Flag,
        "Whether the service may change the parallelism."
    );

    public static readonly Property CheckpointingEnabled = new(
        Flag,
        "Whether the job takes checkpoints."
    );

    public static readonly Property CheckpointInterval = new(
        Number,
        "The milliseconds from one checkpoint to the next."
    );

    public static readonly Property MinPauseBetweenCheckpoints = new(
        Number,
        "The least milliseconds between two checkpoints."
    );

    public static readonly Property FlinkLogLevel = new(Text, "DEBUG, INFO, WARN or ERROR.");

    public static readonly Property MetricsLevel = new(
        Text,
        "APPLICATION, TASK, OPERATOR or PARALLELISM."
    );

    public static readonly Property SnapshotsEnabled = new(
        Flag,
        "Whether the service takes snapshots. A new application has them on."
    );

    public static readonly Property RollbackEnabled = new(
        Flag,
        "Whether the service rolls a failed update back."
    );
}
