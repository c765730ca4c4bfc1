using System.Diagnostics;
using System.Text.Json.Nodes;

namespace PyFlink.Core.Platforms.ManagedFlink.Deploying;

/// <summary>How an operation ended.</summary>
/// <param name="Error">The service's reason for a failure, or null.</param>
internal sealed record Outcome(
    RemoteApplication Application,
    bool Failed,
    bool RolledBack,
    string? Error
);

/// <summary>One application on the service: calls about it, and waiting for them to take effect.</summary>
internal sealed class FlinkService(
    IAws aws,
    string name,
    DeployOptions options,
    Action<string> progress
)
{
    private const int ToleratedFaults = 3;

    private static readonly TimeSpan Reminder = TimeSpan.FromMinutes(1);

    public Task<JsonNode> CallAsync(
        string operation,
        JsonObject input,
        CancellationToken cancellation
    )
    {
        input["ApplicationName"] = name;
        return aws.CallAsync("kinesisanalyticsv2", operation, input, cancellation);
    }

    /// <summary>The application once nothing is under way in it, or null when there is none.</summary>
    public async Task<RemoteApplication?> FindAsync(CancellationToken cancellation)
    {
        try
        {
            var found = await DescribeAsync(cancellation);
            return found.IsSettled
                ? found
                : (await WaitAsync(new JsonObject(), cancellation)).Application;
        }
        catch (AwsException exception) when (exception.Code == "ResourceNotFoundException")
        {
            return null;
        }
    }

    /// <summary>Waits for what a call began. A return to RUNNING proves nothing, since a rollback ends there too.</summary>
    public async Task<Outcome> WaitAsync(JsonNode response, CancellationToken cancellation)
    {
        var id = response.Text("OperationId");
        var version = new RemoteApplication(
            response.Member("ApplicationDetail") ?? response
        ).Version;
        var clock = Stopwatch.StartNew();
        var (shown, shownAt, faults, sawRollback) = ("", TimeSpan.Zero, 0, false);
        while (true)
        {
            try
            {
                var operation = await DescribeOperationAsync(id, cancellation);
                var application = await DescribeAsync(cancellation);
                faults = 0;
                sawRollback |=
                    application.Status is "ROLLING_BACK" or "ROLLED_BACK"
                    || (version is not null && application.RolledBackFrom == version);
                if (application.IsSettled && operation.Text("OperationStatus") != "IN_PROGRESS")
                {
                    var failure = operation.Member("OperationFailureDetails");
                    var rolledBack = sawRollback || failure.Text("RollbackOperationId") is not null;
                    var failed =
                        rolledBack || operation.Text("OperationStatus") is "FAILED" or "CANCELLED";
                    return new(
                        application,
                        failed,
                        rolledBack,
                        failure.Member("ErrorInfo").Text("ErrorString")
                    );
                }

                if (application.Status != shown || clock.Elapsed - shownAt >= Reminder)
                {
                    (shown, shownAt) = (application.Status, clock.Elapsed);
                    progress(
                        FormattableString.Invariant($"  {shown} ({shownAt.TotalSeconds:0} s)")
                    );
                }
            }
            catch (AwsException exception)
                when (exception.Code
                        is null
                            or "ThrottlingException"
                            or "ServiceUnavailableException"
                    && ++faults <= ToleratedFaults
                )
            {
                // The operation goes on whether or not we can see it.
            }

            if (clock.Elapsed >= options.Timeout)
            {
                throw Problems.DeploymentTimedOut.Exception(
                    null,
                    FormattableString.Invariant(
                        $"{name} is still {(shown is "" ? "busy" : shown)} after {options.Timeout.TotalSeconds:0} s."
                    ),
                    "The service carries on. Deploy again to go on waiting, with a larger --timeout (DeployTimeout)."
                );
            }

            await Task.Delay(options.PollInterval, cancellation);
        }
    }

    private async Task<RemoteApplication> DescribeAsync(CancellationToken cancellation) =>
        new(
            (await CallAsync("describe-application", [], cancellation)).Member("ApplicationDetail")
                ?? throw new AwsException(
                    "describe-application",
                    null,
                    "The answer describes no application."
                )
        );

    private async Task<JsonNode?> DescribeOperationAsync(string? id, CancellationToken cancellation)
    {
        try
        {
            return id is null
                ? null
                : (
                    await CallAsync(
                        "describe-application-operation",
                        new() { ["OperationId"] = id },
                        cancellation
                    )
                ).Member("ApplicationOperationInfoDetails");
        }
        catch (AwsException exception) when (exception.IsDenied)
        {
            // Older policies lack this action. The application's status and versions still tell a rollback.
            return null;
        }
    }
}
