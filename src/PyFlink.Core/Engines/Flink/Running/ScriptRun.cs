using PyFlink.Core.Engines.Local;

namespace PyFlink.Core.Engines.Flink.Running;

/// <summary>
/// One run of the entry script and of the jobs that it starts, as the user is to see it.
/// </summary>
internal sealed class ScriptRun(
    FlinkProcess flink,
    FlinkSources sources,
    RunConsole console,
    DiagnosticLog log
)
{
    private const string WebUiRecord = "Web frontend listening at ";

    /// <summary>How long a script may take to end after its job has failed.</summary>
    private static readonly TimeSpan LastWords = TimeSpan.FromSeconds(2);

    private readonly Lock _lock = new();
    private readonly JobMonitor _monitor = new();
    private readonly RunVerdict _verdict = new(flink, sources, log);
    private readonly TaskCompletionSource _ended = new(
        TaskCreationOptions.RunContinuationsAsynchronously
    );
    private readonly TaskCompletionSource _jobFailed = new(
        TaskCreationOptions.RunContinuationsAsynchronously
    );
    private readonly TaskCompletionSource _hasFunction = new(
        TaskCreationOptions.RunContinuationsAsynchronously
    );
    private readonly HashSet<Uri> _clusters = [];
    private LogRecord? _scriptFailure;
    private LogRecord? _scriptEnd;
    private bool _isSilent;
    private bool _skipsBlankLine;

    /// <summary>For a job that is only planned: the script has pickled a function.</summary>
    public Task HasFunction => _hasFunction.Task;

    /// <summary>Whether the script has ended, and every job too.</summary>
    public bool IsOver
    {
        get
        {
            lock (_lock)
            {
                return _scriptEnd is not null && _monitor.Jobs.All(job => job.HasEnded);
            }
        }
    }

    /// <summary>
    /// The address of the REST call that cancels a job, for each cluster that may have it.
    /// </summary>
    public List<Uri> RunningJobs()
    {
        lock (_lock)
        {
            var running = _monitor.Jobs.Where(job => !job.HasEnded);
            return
            [
                .. running.SelectMany(job =>
                    _clusters.Select(cluster => new Uri(cluster, $"jobs/{job.Id}"))
                ),
            ];
        }
    }

    /// <summary>
    /// Waits for the script and its jobs, or for the script's failure, and says how it went.
    /// </summary>
    /// <returns>Whether all went well.</returns>
    public async Task<bool> FollowAsync(CancellationToken cancellation)
    {
        try
        {
            var end = Task.WhenAny(_ended.Task, flink.Exit).WaitAsync(cancellation);
            if (
                await Task.WhenAny(end, _jobFailed.Task) != end
                && await Task.WhenAny(end, Task.Delay(LastWords, cancellation)) != end
            )
            {
                // Other jobs go on, or the script has caught the failure.
                lock (_lock)
                {
                    _verdict.ReportFailedJobs(_monitor.Jobs);
                }
            }

            await end;
            cancellation.ThrowIfCancellationRequested();
            lock (_lock)
            {
                _isSilent = true;
                return _verdict.Conclude(_monitor.Jobs, _scriptEnd, _scriptFailure);
            }
        }
        finally
        {
            _isSilent = true;
        }
    }

    /// <summary>Takes a line of Flink's standard output.</summary>
    public void Read(string line)
    {
        var (text, record) = LogRecord.Split(line);
        lock (_lock)
        {
            if (text is not null)
            {
                ReadText(text);
            }

            if (record is not null)
            {
                Track(record);
            }
        }
    }

    private void ReadText(string text)
    {
        // The client's summary of a job ends with a blank line.
        var isSummary = _monitor.Read(text) || (_skipsBlankLine && text.Length == 0);
        _skipsBlankLine = text.StartsWith("Job Runtime: ", StringComparison.Ordinal);
        if (!isSummary && !_isSilent)
        {
            console.Output(sources.Restore(text));
        }
    }

    private void Track(LogRecord record)
    {
        var changed = _monitor.Read(record);
        if (record.Logger == "script.failure")
        {
            _scriptFailure = record;
        }
        else if (record.Logger == "script.function")
        {
            _hasFunction.TrySetResult();
        }
        else if (record.Logger == "LocalFlink")
        {
            _scriptEnd = record;
        }

        if (!_isSilent)
        {
            Show(record, changed);
        }

        if (record.Message.StartsWith(WebUiRecord, StringComparison.Ordinal))
        {
            AddCluster(new(record.Message[WebUiRecord.Length..].TrimEnd('.')));
        }

        if (changed?.State == "FAILED")
        {
            _jobFailed.TrySetResult();
        }

        var isAllDone =
            flink.Launch.PlansOnly || _monitor.Jobs.All(job => job.HasEnded || job.IsCollected);
        if (_scriptEnd is not null && (_scriptEnd.Thrown.Length > 0 || isAllDone))
        {
            _ended.TrySetResult();
        }
    }

    private void AddCluster(Uri address)
    {
        if (_clusters.Add(address) && !_isSilent)
        {
            console.Remark($"Flink's web UI is at {address}");
        }
    }

    private void Show(LogRecord record, Job? changed)
    {
        if (WorkerLog.UsersText(record) is { } text)
        {
            console.Output(sources.Restore(text));
        }
        else if (
            flink.Launch.Settings.Verbose
            && (record.Level is "WARN" or "ERROR" || record == _scriptFailure)
        )
        {
            console.Remark(sources.Restore(record.ToString()));
        }

        _verdict.Notice(record, changed);
    }
}
