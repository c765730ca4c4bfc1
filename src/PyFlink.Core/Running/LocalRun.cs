using PyFlink.Core.Diagnostics;
using PyFlink.Core.Downloads;
using PyFlink.Core.Hosting;
using PyFlink.Core.Projects;
using PyFlink.Core.Running.Toolchain;
using PyFlink.Core.Runtimes;

namespace PyFlink.Core.Running;

/// <summary>Runs what is in the zip on a local Flink, through <c>PythonDriver</c> as the service does.</summary>
/// <param name="onOutput">Takes what the job prints.</param>
/// <param name="onError">Takes its errors, and our own remarks.</param>
public sealed class LocalRun(BuildContext context, Action<string> onOutput, Action<string> onError)
{
    private static readonly TimeSpan LogPollInterval = TimeSpan.FromMilliseconds(200);

    private readonly Project _project = context.Project;

    /// <param name="arguments">For the entry script.</param>
    /// <returns>The job's exit code.</returns>
    public async Task<int> RunAsync(IReadOnlyList<string> arguments, CancellationToken cancellation)
    {
        var application = BuiltApplication.Open(_project);
        if (application.IsJar)
        {
            throw Problems.NoApplication.Exception(_project.Location, "Only a Python application can be run locally, and this is a jar.",
                "Submit it to a Flink cluster, or deploy it.");
        }

        // Java is looked for first, since making the environment takes minutes.
        var target = Target.Read(_project);
        var java = await LocalJava.FindAsync(context, target, onError, cancellation);
        var python = await new PythonEnvironment(context, target, onError).PrepareAsync(cancellation);
        using var unpacked = new UnpackedApplication(application);
        await unpacked.UnpackAsync(new(python, new(context, python, onError)), cancellation);

        // Workers start in the working folder and import from it, so it holds no module. It outlasts the run, with what the job
        // writes there.
        var folder = _project.IntermediatePath("run");
        unpacked.WriteProperties(folder);
        var log = NewLog();
        string[] files = [$"-Djava.io.tmpdir={unpacked.CreateTemporaryFolder()}", $"-Dlog.file={log}"];
        string[] command = [.. files, .. JavaArguments(target, python), .. JobArguments(python, unpacked), .. arguments];
        var flink = new ChildProcess(context.Machine, java.Executable, command)
        {
            WorkingFolder = folder,
            Variables = Variables(python, Path.GetDirectoryName(log)!),
        };

        var entry = application.RunOption("python")[0];
        onError($"Running {entry} on Flink {python.FlinkRelease} with Python {python.Version}. Flink's log is '{log}'.");
        return await FollowAsync(flink, log, new(_project, unpacked.Folder, entry), cancellation);
    }

    private static IEnumerable<string> JavaArguments(Target target, LocalPython python) =>
    [
        .. ((FlinkRuntime)target.Runtime).Rows("flink-java-options.tsv").Select(row => row["option"]),
        "-Dfile.encoding=UTF-8",
        "-Dstdout.encoding=UTF-8",
        $"-Dlog4j.configurationFile=file:{Address.OfPath(Path.Combine(python.FlinkHome!, "conf", "log4j-cli.properties")).AbsolutePath}",
        "-cp", Path.Combine(python.FlinkHome!, "lib", "*"),
        "org.apache.flink.client.cli.CliFrontend",
    ];

    private IEnumerable<string> JobArguments(LocalPython python, UnpackedApplication application)
    {
        string[] Option(string flag, string runOption) =>
            application.Paths(runOption) is { Length: > 0 } paths ? [flag, string.Join(',', paths)] : [];

        // Without dml-sync, a script that does not wait for its INSERT ends at once, and takes the job along.
        string[] waits = _project["WaitForInserts"].Flag(byDefault: true) ? ["-Dtable.dml-sync=true"] : [];
        return
        [
            "run", "-t", "local", "-Drest.bind-address=localhost", .. waits,
            "-pyclientexec", python.Executable, "-pyexec", python.Executable,
            .. Option("-py", "python"), .. Option("-pyfs", "pyFiles"), .. Option("-pyarch", "pyArchives"), .. Option("-j", "jarfile"),
        ];
    }

    private Dictionary<string, string?> Variables(LocalPython python, string logs) => new(LocalPython.CleanVariables)
    {
        ["FLINK_HOME"] = python.FlinkHome,
        ["FLINK_CONF_DIR"] = Path.Combine(python.FlinkHome!, "conf"),
        ["FLINK_LIB_DIR"] = Path.Combine(python.FlinkHome!, "lib"),
        ["FLINK_OPT_DIR"] = Path.Combine(python.FlinkHome!, "opt"),
        ["FLINK_PLUGINS_DIR"] = Path.Combine(python.FlinkHome!, "plugins"),
        ["FLINK_LOG_DIR"] = logs,
        ["IS_LOCAL"] = "true",
        ["PYTHONUNBUFFERED"] = "1",

        // By default UDFs run inside the driver, where a module that the workers lack is found all the same.
        ["_python_worker_execution_mode"] = _project["IsolateUdfs"].Flag(byDefault: true) ? "process" : null,
    };

    /// <summary>Each run has a folder of its own, since several may go on at once. Those of earlier days are deleted.</summary>
    private string NewLog()
    {
        var logs = Directory.CreateDirectory(_project.IntermediatePath("logs"));
        static bool IsOld(FileSystemInfo each) => each.LastWriteTimeUtc < DateTime.UtcNow.AddDays(-1);

        foreach (var old in logs.GetDirectories().Where(run => IsOld(run) && run.GetFiles().All(IsOld)))
        {
            ScratchFolder.Discard(old.FullName);
        }

        var name = FormattableString.Invariant($"{DateTime.Now:yyyyMMdd-HHmmss}-{Guid.NewGuid().ToString()[..4]}");
        return Path.Combine(logs.CreateSubdirectory(name).FullName, "flink.log");
    }

    private async Task<int> FollowAsync(ChildProcess flink, string log, SourcePaths sources, CancellationToken cancellation)
    {
        void Error(string line)
        {
            // Java says this of options that the distribution's own launcher passes too.
            if (!line.StartsWith("WARNING: Unknown module", StringComparison.Ordinal))
            {
                onError(sources.Restore(line));
            }
        }

        using var file = new GrowingFile(log);
        var workers = new WorkerLog(onOutput, Error);
        var job = flink.RunAsync(line => onOutput(sources.Restore(line)), Error, cancellation);
        while (await Task.WhenAny(job, Task.Delay(LogPollInterval, CancellationToken.None)) != job)
        {
            if (!file.ReadLines(workers.Read))
            {
                workers.Flush();
            }
        }

        file.ReadLines(workers.Read);
        workers.Flush();
        return await job;
    }
}
