using System.Text.RegularExpressions;

namespace PyFlink.Core.Engines.Flink.Running;

internal sealed class Job(string id, string startedAt)
{
    public string Id => id;

    /// <summary>The script's stack as it started the job.</summary>
    public string StartedAt => startedAt;

    public string State { get; set; } = "INITIALIZING";

    /// <summary>The stack trace of its latest failure, or empty.</summary>
    public string Thrown { get; set; } = "";

    /// <summary>Whether it hands its rows to the script, and so cannot end without it.</summary>
    public bool IsCollected { get; set; }

    public bool HasEnded => State is "FINISHED" or "CANCELED" or "FAILED" or "SUSPENDED";
}

/// <summary>Follows the jobs of one script through what Flink logs of them.</summary>
internal sealed partial class JobMonitor
{
    private readonly OrderedDictionary<string, Job> _jobs = [];
    private string _latestCall = "";
    private string? _taskFailure;

    public IReadOnlyList<Job> Jobs => _jobs.Values;

    /// <returns>
    /// Whether the line is the client's account of a job, and not the job's output.
    /// </returns>
    public bool Read(string line)
    {
        if (Submitted().Match(line) is { Success: true } submitted)
        {
            Find(submitted.Groups["id"].Value);
            return true;
        }

        return Summary().IsMatch(line);
    }

    /// <returns>The job whose state the record changes, or null.</returns>
    public Job? Read(LogRecord record)
    {
        if (record.Logger == "script.call")
        {
            _latestCall = record.Thrown;
        }

        var isScheduler = record.IsFrom("ExecutionGraph") || record.IsFrom(".JobMaster");
        if (isScheduler && record.Thrown.Length > 0 && Failing().IsMatch(record.Message))
        {
            // The first is the cause. Those that follow are its effects on other tasks.
            _taskFailure ??= record.Thrown;
        }

        if (isScheduler && CollectSink().IsMatch(record.Message) && Jobs is [.., var newest])
        {
            newest.IsCollected = true;
        }

        if (!isScheduler || StateChange().Match(record.Message) is not { Success: true } change)
        {
            return null;
        }

        var job = Find(change.Groups["id"].Value);
        job.State = change.Groups["state"].Value;
        if (job.State is "RESTARTING" or "FAILED")
        {
            (job.Thrown, _taskFailure) = (_taskFailure ?? job.Thrown, null);
        }

        return job;
    }

    private Job Find(string id)
    {
        _jobs.TryAdd(id, new(id, _latestCall));
        return _jobs[id];
    }

    [GeneratedRegex("^Job has been submitted with JobID (?<id>[0-9a-f]{32})$")]
    private static partial Regex Submitted();

    [GeneratedRegex(
        "^(Program execution finished|Job with JobID [0-9a-f]{32} has finished.|Job Runtime: "
            + "[0-9]+ ms)$"
    )]
    private static partial Regex Summary();

    [GeneratedRegex("(Collect table|Data stream collect) sink.* switched from CREATED")]
    private static partial Regex CollectSink();

    [GeneratedRegex(" to FAIL(ED|ING)|global failure")]
    private static partial Regex Failing();

    [GeneratedRegex(@"\((?<id>[0-9a-f]{32})\) switched from state \w+ to (?<state>\w+)\.$")]
    private static partial Regex StateChange();
}
