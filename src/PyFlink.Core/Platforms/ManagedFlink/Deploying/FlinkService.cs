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

/// <summary>Calls about one application, and the wait for their effect.</summary>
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

    /// <summary>The application once nothing is under way, or null if there is none.</summary>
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

    /// <summary>Waits for what a call began.</summary>
    public async Task<Outcome> WaitAsync(JsonNode response, CancellationToken cancellation)
    {
        var id = response.Text("OperationId");
        var begun = new RemoteApplication(response.Member("ApplicationDetail") ?? response);
        var clock = Stopwatch.StartNew();
        string? shown = null;
        var shownAt = TimeSpan.Zero;
        var faults = 0;

        // A return to RUNNING proves nothing, since a rollback ends there too.
        var sawRollback = false;
        while (true)
        {
            try
            {
                var operation = await DescribeOperationAsync(id, cancellation);
                var application = await DescribeAsync(cancellation);
                faults = 0;
                sawRollback |= application.ShowsRollbackOf(begun.Version);
                if (application.IsSettled && operation.Text("OperationStatus") != "IN_PROGRESS")
                {
                    return OutcomeOf(operation, application, sawRollback);
                }

                if (application.Status != shown || clock.Elapsed - shownAt >= Reminder)
                {
                    shown = application.Status;
                    shownAt = clock.Elapsed;
                    progress($"  {shown} ({Seconds(shownAt)})");
                }
            }
            catch (AwsException exception) when (exception.IsTransient && faults < ToleratedFaults)
            {
                // The operation goes on whether or not we can see it.
                faults++;
            }

            if (clock.Elapsed >= options.Timeout)
            {
                throw Problems.DeploymentTimedOut.Exception(
                    null,
                    $"{name} is still {shown ?? "busy"} after {Seconds(options.Timeout)}.",
                    "The service carries on. "
                        + "Deploy again to go on waiting, with a larger --timeout (DeployTimeout)."
                );
            }

            await Task.Delay(options.PollInterval, cancellation);
        }
    }

    private static Outcome OutcomeOf(
        JsonNode? operation,
        RemoteApplication application,
        bool sawRollback
    )
    {
        var failure = operation.Member("OperationFailureDetails");
        var rolledBack = sawRollback || failure.Text("RollbackOperationId") is not null;
        var failed = rolledBack || operation.Text("OperationStatus") is "FAILED" or "CANCELLED";
        var error = failure.Member("ErrorInfo").Text("ErrorString");
        return new(application, failed, rolledBack, error);
    }

    private static string Seconds(TimeSpan time) =>
        FormattableString.Invariant($"{time.TotalSeconds:0} s");

    private async Task<RemoteApplication> DescribeAsync(CancellationToken cancellation)
    {
        const string Describe = "describe-application";
        var answer = await CallAsync(Describe, [], cancellation);
        return answer.Member("ApplicationDetail") is { } detail
            ? new(detail)
            : throw new AwsException(Describe, null, "The answer describes no application.");
    }

    private async Task<JsonNode?> DescribeOperationAsync(string? id, CancellationToken cancellation)
    {
        if (id is null)
        {
            return null;
        }

        try
        {
            var input = new JsonObject { ["OperationId"] = id };
            var answer = await CallAsync("describe-application-operation", input, cancellation);
            return answer.Member("ApplicationOperationInfoDetails");
        }
        catch (AwsException exception) when (exception.IsDenied)
        {
            // Older policies lack this action. The status and versions still tell a rollback.
            return null;
        }
    }
}
