using System.Text.Json;
using System.Text.Json.Nodes;

namespace PyFlink.Core.Platforms.ManagedFlink.Deploying;

/// <summary>
/// Finds out why a script failed. The service only says "exits with code: 1"; the traceback is in
/// CloudWatch, a line to an event.
/// </summary>
internal sealed class DriverLog(IAws aws, TimeSpan pause)
{
    private const int Attempts = 6;
    private const int ShownLines = 60;

    /// <returns>The script's last words, or why they cannot be had.</returns>
    public async Task<string> ExplainAsync(
        RemoteApplication application,
        DateTimeOffset since,
        CancellationToken cancellation
    )
    {
        var arn = application.Logging.Text("LogStreamARN")?.Split(':');
        if (arn is not [.., "log-group", var group, "log-stream", var stream])
        {
            return "The application has no log stream, so Python's traceback is lost: "
                + "set LogStreamARN.";
        }

        if (application.LogLevel is "WARN" or "ERROR")
        {
            return "Python's traceback is logged at INFO, and the application logs at "
                + $"{application.LogLevel}: set FlinkLogLevel to INFO.";
        }

        try
        {
            // Events reach CloudWatch some seconds late.
            for (var attempt = 1; ; attempt++)
            {
                var lines = await ReadAsync(group, stream, since, cancellation);
                var output = FailedRun(lines, wholeOnly: attempt < Attempts);
                if (output is not [])
                {
                    return $"The script printed, in {group}:\n  {string.Join("\n  ", output)}";
                }

                if (attempt == Attempts)
                {
                    return $"The log group {group} has no Python traceback from this deployment.";
                }

                await Task.Delay(pause, cancellation);
            }
        }
        catch (AwsException exception)
        {
            return $"The log group {group} cannot be read: {exception.Message}";
        }
    }

    /// <summary>
    /// The output of the last run that failed, from its first traceback on. After a rollback, a
    /// sound run follows it.
    /// </summary>
    public static List<string> FailedRun(List<string> lines, bool wholeOnly)
    {
        static bool IsTraceback(string line) =>
            line.StartsWith("Traceback (most recent call last):", StringComparison.Ordinal);
        static bool Marks(string line, string what) =>
            line.Contains($"--- Python Process {what} ---", StringComparison.Ordinal);

        var last = lines.FindLastIndex(line =>
            IsTraceback(line)
            || line.StartsWith("Run python process failed", StringComparison.Ordinal)
        );
        if (last < 0)
        {
            return [];
        }

        var start = lines.FindLastIndex(last, line => Marks(line, "Started")) + 1;
        var run = lines[start..];
        var end = run.FindIndex(line => Marks(line, "Exited"));
        if (end < 0 && wholeOnly)
        {
            return [];
        }

        // A Java stack trace inside a Py4JJavaError is long, and its causes say it all.
        var output = run[..(end < 0 ? run.Count : end)]
            .FindAll(line => !line.StartsWith("\tat ", StringComparison.Ordinal));
        return [.. output.Skip(output.FindIndex(IsTraceback)).TakeLast(ShownLines)];
    }

    /// <summary>The lines of an event, which is JSON, if the driver logged it.</summary>
    public static string[] LinesOf(string text)
    {
        try
        {
            var record = JsonNode.Parse(
                text,
                documentOptions: new() { AllowDuplicateProperties = false }
            );
            var isDrivers =
                record.Text("logger")?.EndsWith("PythonDriver", StringComparison.Ordinal) == true;
            return isDrivers ? TextFile.Lines(record.Text("message") ?? "") : [];
        }
        catch (Exception exception)
            when (exception is JsonException or ArgumentException or InvalidOperationException)
        {
            return [];
        }
    }

    private async Task<List<string>> ReadAsync(
        string group,
        string stream,
        DateTimeOffset since,
        CancellationToken cancellation
    )
    {
        var filter = new JsonObject
        {
            ["logGroupName"] = group,
            ["logStreamNames"] = new JsonArray(stream),
            ["startTime"] = since.ToUnixTimeMilliseconds(),
            ["filterPattern"] = "PythonDriver",
        };
        var found = await aws.CallAsync("logs", "filter-log-events", filter, cancellation);
        var events = found.Member("events").Elements();
        return [.. events.SelectMany(each => LinesOf(each.Text("message") ?? ""))];
    }
}
