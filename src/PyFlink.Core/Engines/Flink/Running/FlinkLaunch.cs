using PyFlink.Core.Engines.Local;
using PyFlink.Core.Engines.Local.Toolchain;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Engines.Flink.Running;

/// <summary>
/// All that a Flink is started with. One that is warm serves any script with an equal launch.
/// </summary>
/// <param name="WorkingFolder">Workers import from it, so it must hold no module.</param>
internal sealed record FlinkLaunch(
    FlinkEngine Engine,
    LocalJava Java,
    LocalPython Python,
    RunSettings Settings,
    string WorkingFolder,
    string? S3PluginJar
)
{
    /// <summary>The planner would otherwise open a source's files to count their rows.</summary>
    private static readonly string[] PlanOptions =
    [
        "-Dtable.optimizer.source.report-statistics-enabled=false",
    ];

    /// <summary>
    /// Ten times Java's own thresholds. The optimising compiler then leaves the start alone, and
    /// still reaches a job's inner loops within moments.
    /// </summary>
    private static readonly string[] PatientCompiler =
    [
        "-XX:Tier4InvocationThreshold=50000",
        "-XX:Tier4MinInvocationThreshold=6000",
        "-XX:Tier4CompileThreshold=150000",
        "-XX:Tier4BackEdgeThreshold=400000",
    ];

    private static readonly string[] JavaOptionVariables =
    [
        "JAVA_TOOL_OPTIONS",
        "JDK_JAVA_OPTIONS",
        "_JAVA_OPTIONS",
    ];

    /// <summary>Null for the lenient start of <c>flink run</c>.</summary>
    public ServiceStart? Service { get; init; }

    /// <summary>Whether the job is only planned, which takes a <see cref="Service"/>.</summary>
    public bool PlansOnly { get; init; }

    /// <summary>
    /// The largest first, since Java 11 archives a class the slower the later its jar is.
    /// </summary>
    public List<string> ClassPath() =>
        [
            .. Directory
                .GetFiles(InFlink("lib"), "*.jar")
                .Concat(Directory.GetFiles(InFlink("opt"), "flink-python*.jar"))
                .OrderByDescending(jar => FileState.Resolve(jar).Length)
                .ThenBy(jar => jar, StringComparer.Ordinal),
        ];

    public ChildProcess Command(
        Machine machine,
        SupportFiles support,
        string log,
        IEnumerable<string> moreOptions
    )
    {
        string[] arguments =
        [
            .. Engine.Rows("flink-java-options.tsv").Select(row => row["option"]),
            .. Tuning(machine),
            .. moreOptions,
            "-Dfile.encoding=UTF-8",
            "-Dstdout.encoding=UTF-8",
            $"-Djava.io.tmpdir={support.Folder("tmp")}",
            $"-Dlog.file={log}",
            $"-Dlog4j.configurationFile=file:{Address.OfPath(support.LogConfiguration).AbsolutePath}",
            // gRPC logs through java.util.logging, which then has no console to write to.
            "-Djava.util.logging.config.class=java.lang.Object",
            "-cp",
            string.Join(Path.PathSeparator, ClassPath()),
            "org.codehaus.janino.SimpleCompiler",
            support.Launcher,
            "LocalFlink",
            "rest.address=127.0.0.1",
            "rest.bind-address=127.0.0.1",
            "jobmanager.bind-host=127.0.0.1",
            "taskmanager.bind-host=127.0.0.1",
            .. S3Plugin.Options(machine),
        ];
        return new(machine, Java.Executable, arguments)
        {
            WorkingFolder = WorkingFolder,
            Variables = Variables(machine, support, Path.GetDirectoryName(log)!),
        };
    }

    /// <summary>
    /// The arguments of <c>flink run</c>, which starts the script as the service does.
    /// </summary>
    public List<string> RunArguments(UnpackedApplication application, int webPort)
    {
        string[] Option(string flag, string runOption) =>
            application.Paths(runOption) is { Length: > 0 } paths
                ? [flag, string.Join(',', paths)]
                : [];

        string[] waits =
            Settings.WaitForInserts && Service is null ? ["-Dtable.dml-sync=true"] : [];
        return
        [
            // Each job has a cluster of its own, and a second one at a time takes any port.
            "-t",
            "local",
            FormattableString.Invariant($"-Drest.bind-port={webPort},0"),
            .. waits,
            .. PlansOnly ? PlanOptions : [],
            "-pyclientexec",
            Python.Executable,
            "-pyexec",
            Python.Executable,
            .. Option("-py", "python"),
            .. Option("-pyfs", "pyFiles"),
            .. Option("-pyarch", "pyArchives"),
            .. Option("-j", "jarfile"),
        ];
    }

    private string[] Tuning(Machine machine)
    {
        // The default collector works beside the job, and takes a core from its start.
        bool ChoosesCollector(string name) =>
            machine.Variable(name)?.Contains("GC", StringComparison.Ordinal) == true;
        string[] collector = JavaOptionVariables.Any(ChoosesCollector)
            ? []
            : ["-XX:+UseParallelGC"];

        // Planning is done before the optimising compiler could repay its cost.
        string[] compilers = PlansOnly ? ["-XX:TieredStopAtLevel=1"] : PatientCompiler;

        // Loading Flink's classes would otherwise set off three full collections.
        return [.. collector, .. compilers, "-XX:MetaspaceSize=256m"];
    }

    private Dictionary<string, string?> Variables(
        Machine machine,
        SupportFiles support,
        string logs
    )
    {
        var variables = new Dictionary<string, string?>(LocalPython.CleanVariables)
        {
            ["FLINK_HOME"] = Python.EngineHome,
            ["FLINK_CONF_DIR"] = InFlink("conf"),
            ["FLINK_LIB_DIR"] = InFlink("lib"),
            ["FLINK_OPT_DIR"] = support.EmptyPythonJar,
            ["FLINK_PLUGINS_DIR"] = Plugins(support),
            ["FLINK_LOG_DIR"] = logs,
            ["IS_LOCAL"] = Service is null ? "true" : null,
            ["PYTHONUNBUFFERED"] = "1",
            ["PYTHONPATH"] = support.PythonHooks,
            ["PYFLINK_SDK_CRASHES"] = support.Crashes,
            ["PYFLINK_SDK_SUBMISSION"] = Service is null ? null : support.Submission,
            ["PYFLINK_SDK_PROPERTIES_PATH"] = Service?.PropertiesPath,
            ["PYFLINK_SDK_PROPERTIES"] = Path.Combine(support.Properties, PropertyGroups.FileName),
            ["PYFLINK_SDK_PLAN"] = PlansOnly ? support.Plan : null,
            ["PYFLINK_UDF_RUNNER_DIR"] = support.WorkerRunner,

            // By default UDFs run inside the script, where a module that workers lack is found.
            ["_python_worker_execution_mode"] =
                Settings.IsolateUdfs || PlansOnly ? "process" : null,
        };

        // Under the POSIX locale Java cannot open a path with accents.
        var locale = machine.Variable("LC_ALL")
            ?? machine.Variable("LC_CTYPE")
            ?? machine.Variable("LANG");
        if (OperatingSystem.IsLinux() && locale is null or "C" or "POSIX")
        {
            variables["LC_ALL"] = "C.UTF-8";
        }

        return variables;
    }

    /// <summary>Flink reads one folder of plugins, and its own is not ours to change.</summary>
    private string Plugins(SupportFiles support)
    {
        var installed = InFlink("plugins");
        if (S3PluginJar is null)
        {
            return installed;
        }

        var jars = Directory.Exists(installed)
            ? Directory.GetFiles(installed, "*.jar", SearchOption.AllDirectories)
            : [];
        var plugins = jars.Select(jar =>
            (jar, Path.GetRelativePath(installed, Path.GetDirectoryName(jar)!))
        );
        foreach (var (jar, plugin) in plugins.Append((S3PluginJar, "s3-fs-hadoop")))
        {
            File.Copy(
                jar,
                Path.Combine(support.Folder($"plugins/{plugin}"), Path.GetFileName(jar))
            );
        }

        return support.Folder("plugins");
    }

    private string InFlink(string folder) => Path.Combine(Python.EngineHome!, folder);
}
