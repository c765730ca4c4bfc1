using System.Threading.Channels;
using PyFlink.Core.Engines.Local;
using PyFlink.Core.Engines.Local.Failures;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Engines.Flink.Running;

/// <summary>A running Flink, which takes one script after another. See LocalFlink.java.</summary>
internal sealed class FlinkProcess : IAsyncDisposable
{
    private const int RememberedErrors = 8;

    private readonly SupportFiles _support = new();
    private readonly Channel<string> _scripts = Channel.CreateUnbounded<string>();
    private readonly CancellationTokenSource _end;
    private readonly Queue<string> _lastErrors = [];
    private readonly RunConsole _console;
    private readonly ClassArchive _classes;
    private readonly string _loadLog;
    private Action<string> _onOutput;

    public FlinkProcess(
        BuildContext context,
        FlinkLaunch launch,
        RunConsole console,
        CancellationToken cancellation
    )
    {
        (Launch, _console, _onOutput) = (launch, console, RememberError);
        WebPort = launch.Settings.ClaimWebPort(context.Project);
        var logs = RunLogs.NewFolder(context.Project);
        Log = Path.Combine(logs, "flink.log");
        _loadLog = Path.Combine(logs, "classes.log");
        _classes = new(context, launch.Java, launch.ClassPath());
        _end = CancellationTokenSource.CreateLinkedTokenSource(cancellation);

        // Java splits this option at colons, so the path is a relative one.
        var options = _classes.JavaOptions(Path.GetRelativePath(launch.WorkingFolder, _loadLog));
        var java = launch.Command(context.Machine, _support, Log, options) with
        {
            Input = _scripts.Reader,
        };
        Variables = java.Variables;
        Exit = java.RunAsync(line => _onOutput(line), ReadError, _end.Token);
        Archiving = _classes.UpdateAsync(_end.Token);
    }

    public FlinkLaunch Launch { get; }

    public SupportFiles Support => _support;

    /// <summary>What it, and so each of its workers, is told.</summary>
    public IReadOnlyDictionary<string, string?> Variables { get; }

    public string Log { get; }

    public int WebPort { get; }

    /// <summary>Java's exit code. It does not end unless it dies.</summary>
    public Task<int> Exit { get; }

    /// <summary>Makes later starts quicker. Disposing abandons it.</summary>
    public Task Archiving { get; }

    /// <summary>What Java last said outside its log: why it died, if it did.</summary>
    public IReadOnlyList<string> LastErrors
    {
        get
        {
            lock (_lastErrors)
            {
                return [.. _lastErrors];
            }
        }
    }

    /// <param name="onOutput">
    /// Takes each line from now on, those of <see cref="LogRecord"/> too.
    /// </param>
    public void Start(IEnumerable<string> runArguments, Action<string> onOutput)
    {
        _onOutput = onOutput;
        _scripts.Writer.TryWrite(string.Join(' ', runArguments.Select(Uri.EscapeDataString)));
    }

    /// <summary>What a Python process wrote as it crashed since the last call, or null.</summary>
    public string? TakeCrashReport()
    {
        string? report = null;
        foreach (
            var file in new DirectoryInfo(_support.Crashes)
                .GetFiles()
                .Where(file => file.Length > 0)
        )
        {
            report ??= File.ReadAllText(file.FullName).ReplaceLineEndings("\n");
            file.Delete();
        }

        return report;
    }

    /// <summary>
    /// Java is killed: its jobs have ended, and its shutdown only adds stack traces.
    /// </summary>
    public async ValueTask DisposeAsync()
    {
        await _end.CancelAsync();
        await Task.WhenAll(Exit, Archiving).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _classes.Learn(_loadLog);
        _support.Dispose();
        _end.Dispose();
    }

    private void ReadError(string line)
    {
        if (!line.StartsWith('\t'))
        {
            RememberError(line);
        }

        if (Launch.Settings.Verbose || !IsNoise(line))
        {
            _console.Remark(line);
        }
    }

    private void RememberError(string line)
    {
        lock (_lastErrors)
        {
            _lastErrors.Enqueue(line);
            if (_lastErrors.Count > RememberedErrors)
            {
                _lastErrors.Dequeue();
            }
        }
    }

    /// <summary>
    /// Java warns of what Flink does by design, and libraries print what they also log.
    /// </summary>
    private static bool IsNoise(string line) =>
        line.Split(' ')[0] is "" or "WARNING:" or "SLF4J:" || JavaThrowable.IsPartOfTrace(line);
}
