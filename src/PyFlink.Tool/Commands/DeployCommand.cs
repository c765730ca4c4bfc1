using System.CommandLine;
using PyFlink.Core.Platforms.ManagedFlink.Deploying;
using PyFlink.Core.Platforms.ManagedFlink.Publishing;

namespace PyFlink.Tool.Commands;

internal static class DeployCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("deploy", "Create or update the application on Managed Service for Apache Flink, through the AWS CLI.");
        var application = new ApplicationOptions(command, configuration: "Release")
            .Switch("--dry-run", "DeployDryRun", "Show what would change, and change nothing.")
            .Switch("--start", "StartApplication", "Start the application if it is not running.")
            .Text("--name", "ApplicationName", "The application's name.")
            .Text("--role", "ServiceExecutionRole", "The ARN of the role that it runs as.")
            .Text("--bucket", "CodeBucket", "The S3 bucket for its code, with a folder if you like.")
            .Text("--region", "AwsRegion", "The region.")
            .Text("--profile", "AwsProfile", "The profile of the AWS CLI.")
            .Text("--parallelism", "Parallelism", "The job's parallelism.")
            .Text("--log-stream", "LogStreamARN", "The ARN of the CloudWatch stream that it logs to.")
            .Text("--snapshot", "SnapshotName", "Restore this snapshot, and not the latest.")
            .Switch("--skip-restore", "ApplicationRestoreType", "Start the job with no state.", RestoreSettings.Skip)
            .Switch("--allow-non-restored-state", "AllowNonRestoredState", "Drop state that the new job has no place for.")
            .Switch("--allow-state-loss", "AllowStateLoss", "Go ahead although the job's state cannot be kept.")
            .Switch("--prune", "PruneRuntimeProperties", "Remove runtime properties that the project does not set.")
            .Text("--timeout", "DeployTimeout", "Seconds to wait for each operation.");
        return command.Does(terminal, async (invocation, cancellation) =>
        {
            var context = await application.LoadAsync(invocation, restore: true, cancellation);
            await Deployment.RunAsync(context, terminal.Output.WriteLine, cancellation);
        });
    }
}
