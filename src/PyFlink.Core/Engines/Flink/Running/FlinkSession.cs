using PyFlink.Core.Engines.Local;
using PyFlink.Core.Engines.Local.Toolchain;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Engines.Flink.Running;

/// <summary>An entry script that Flink has been told to start.</summary>
internal sealed record StartedScript(
    FlinkProcess Flink,
    UnpackedApplication Application,
    FlinkSources Sources,
    ScriptRun Run
);

/// <summary>
/// Runs one build of an application after another, on a Flink that stays warm between them.
/// </summary>
/// <param name="service">How the platform would start it.</param>
/// <param name="cancellation">Ends Flink.</param>
internal sealed class FlinkSession(
    RunConsole console,
    ServiceStart service,
    CancellationToken cancellation
) : ILocalEngine
{
    /// <summary>What <c>flink run</c> exits with after any failure.</summary>
    private const int Failed = 31;

    /// <summary>How long jobs get to stop, before their Flink is ended with them.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(4);

    private readonly HashSet<string> _said = [];
    private FlinkProcess? _flink;
    private UnpackedApplication? _unpacked;
    private ScriptRun? _run;

    /// <summary>Whether jobs are only planned, and not run.</summary>
    public bool PlansOnly { get; init; }

    public async Task<int> RunAsync(
        BuildContext context,
        IReadOnlyList<string> arguments,
        CancellationToken stop
    )
    {
        var started = await StartAsync(context, arguments, stop);
        return await started.Run.FollowAsync(stop) ? 0 : Failed;
    }

    public async Task<StartedScript> StartAsync(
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
        if (launch.Service is null)
        {
            _unpacked.AddLocalFiles();
        }

        _unpacked.WriteProperties(
            launch.Service is null ? launch.WorkingFolder : _flink.Support.Properties
        );

        var entry = _unpacked.Entry;
        var python = launch.Python;
        var engine = $"on Flink {python.EngineRelease} with Python {python.Version}";
        var start = $"{(PlansOnly ? "Verifying" : "Running")} {entry}";
        console.Remark(
            isCold ? $"{start} {engine}. Flink's log is '{_flink.Log}'." : $"{start} again."
        );

        var sources = new FlinkSources(project, _unpacked.Folder, entry);
        _run = new(_flink, sources, console, context.Log);
        _flink.Start(
            [.. launch.RunArguments(_unpacked, _flink.WebPort), "--", .. arguments],
            _run.Read
        );
        return new(_flink, _unpacked, sources, _run);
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
                "Only a Python application can be run or verified here, and this is a jar.",
                "Submit it to a Flink cluster, or deploy it."
            );
        }

        var settings = RunSettings.Read(project);
        var target = project.Target;
        var java = await LocalJava.FindAsync(context, target, SayOnce, stop);
        var python = await new PythonEnvironment(context, target, SayOnce).PrepareAsync(stop);
        var s3 = await S3Plugin.FetchIfNamedAsync(context, application, arguments, python, stop);

        // What a local run has left in its folder is not there on the service.
        var asService = settings.AsService || PlansOnly;
        var folder = project.IntermediatePath(asService ? "run-as-service" : "run");
        return new((FlinkEngine)target.Engine, java, python, settings, folder, s3)
        {
            Service = asService ? service : null,
            PlansOnly = PlansOnly,
        };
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
