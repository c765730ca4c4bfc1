using PyFlink.Core.Engines.Local;
using PyFlink.Core.Engines.Local.Toolchain;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Engines.Flink.Running;

/// <summary>
/// Runs one build of an application after another, on a Flink that stays warm between them.
/// </summary>
/// <param name="cancellation">Ends Flink.</param>
internal sealed class FlinkSession(RunConsole console, CancellationToken cancellation)
    : ILocalEngine
{
    /// <summary>What <c>flink run</c> exits with after any failure.</summary>
    private const int Failed = 31;

    /// <summary>How long jobs get to stop, before their Flink is ended with them.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(4);

    private readonly HashSet<string> _said = [];
    private FlinkProcess? _flink;
    private UnpackedApplication? _unpacked;
    private ScriptRun? _run;

    public async Task<int> RunAsync(
        BuildContext context,
        IReadOnlyList<string> arguments,
        CancellationToken stop
    )
    {
        var project = context.Project;
        var application = BuiltApplication.Open(project);
        var launch = await PrepareAsync(context, application, arguments, stop);
        if (_flink is not null && (_flink.Launch != launch || _flink.Exit.IsCompleted))
        {
            await EndFlinkAsync();
        }

        // Java starts while the zip is unpacked.
        Directory.CreateDirectory(launch.WorkingFolder);
        var isCold = _flink is null;
        _flink ??= new(context, launch, console, cancellation);
        _unpacked = new(application);
        await _unpacked.UnpackAsync(
            new(launch.Python, new(context, launch.Python, console.Remark)),
            stop
        );
        _unpacked.WriteProperties(launch.WorkingFolder);

        var entry = application.RunOption("python")[0];
        console.Remark(
            isCold
                ? $"Running {entry} on Flink {launch.Python.EngineRelease} with Python "
                    + $"{launch.Python.Version}. "
                    + $"Flink's log is '{_flink.Log}'."
                : $"Running {entry} again."
        );
        _run = new(
            _flink,
            new FlinkSources(project, _unpacked.Folder, entry),
            console,
            context.Log
        );
        _flink.Start(
            [.. launch.RunArguments(_unpacked, _flink.WebPort), "--", .. arguments],
            _run.Read
        );
        return await _run.FollowAsync(stop) ? 0 : Failed;
    }

    public async Task StopAsync()
    {
        if (_run is not null && !await TryCancelAsync(_run))
        {
            await EndFlinkAsync();
        }

        _unpacked?.Dispose();
        (_run, _unpacked) = (null, null);
    }

    public async Task FinishAsync()
    {
        if (_flink?.Archiving is { IsCompleted: false } archiving)
        {
            console.Remark("Archiving Flink's classes, so that later runs start sooner.");
            await archiving;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await EndFlinkAsync();
        _unpacked?.Dispose();
    }

    private async Task<FlinkLaunch> PrepareAsync(
        BuildContext context,
        BuiltApplication application,
        IReadOnlyList<string> arguments,
        CancellationToken stop
    )
    {
        var project = context.Project;
        if (application.IsJar)
        {
            throw Problems.NoApplication.Exception(
                project.Location,
                "Only a Python application can be run locally, and this is a jar.",
                "Submit it to a Flink cluster, or deploy it."
            );
        }

        var settings = RunSettings.Read(project);
        var target = project.Target;
        var java = await LocalJava.FindAsync(context, target, SayOnce, stop);
        var python = await new PythonEnvironment(context, target, SayOnce).PrepareAsync(stop);
        var s3 = await S3Plugin.FetchIfNamedAsync(context, application, arguments, python, stop);
        return new(
            (FlinkEngine)target.Engine,
            java,
            python,
            settings,
            project.IntermediatePath("run"),
            s3
        );
    }

    private void SayOnce(string remark)
    {
        if (_said.Add(remark))
        {
            console.Remark(remark);
        }
    }

    /// <summary>
    /// A script that is still planning is left to submit its job, which can then be cancelled.
    /// </summary>
    private async Task<bool> TryCancelAsync(ScriptRun run)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            Timeout = Patience,
        };
        var deadline = Task.Delay(Patience, cancellation);
        while (!run.IsOver && !deadline.IsCompleted && !_flink!.Exit.IsCompleted)
        {
            // A cluster may be gone already, or not know the job.
            Task calls = Task.WhenAll(
                run.RunningJobs().Select(job => http.PatchAsync(job, null, cancellation))
            );
            await calls.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await Task.Delay(TimeSpan.FromMilliseconds(100), cancellation);
        }

        return run.IsOver;
    }

    private async Task EndFlinkAsync()
    {
        if (_flink is not null)
        {
            await _flink.DisposeAsync();
            _flink = null;
        }
    }
}
