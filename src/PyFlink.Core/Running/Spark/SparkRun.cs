using PyFlink.Core.Archives;
using PyFlink.Core.Diagnostics;
using PyFlink.Core.Hosting;
using PyFlink.Core.Layout;
using PyFlink.Core.Projects;
using PyFlink.Core.Running.Toolchain;
using PyFlink.Core.Runtimes;

namespace PyFlink.Core.Running.Spark;

/// <summary>Runs a Data Flow project's script on a local Spark, with its archive.</summary>
/// <param name="onOutput">Takes what the script prints.</param>
/// <param name="onError">Takes its errors, what its UDFs print, and our own remarks.</param>
public sealed class SparkRun(BuildContext context, Action<string> onOutput, Action<string> onError)
{
    private const string Launcher = "launch_spark_script.py";

    // An archive that came without its project does not say what it is for.
    private readonly BuildContext _context = context with
    {
        Project = context.Project.WithProperties(
            [new("DeployTarget", nameof(DeployTarget.OciDataFlow))]),
    };

    /// <summary>Shows a failure's whole trace, and Java's frames.</summary>
    public bool Verbose { get; init; }

    private Project Project => _context.Project;

    /// <summary>Whether it is a Data Flow project, or a zip laid out as such an archive.</summary>
    public static bool Serves(Project project)
    {
        if (project.File != project.TargetPath)
        {
            var platform = project["DeployTarget"].Choice(DeployTarget.ManagedFlink);
            return platform == DeployTarget.OciDataFlow;
        }

        using var zip = ZipReader.Open(project.TargetPath);
        return project["SparkVersion"].Text is not null
            || zip.Entries.All(entry => entry.Name.Split('/') is ["version.txt"] or ["java", _]
                or ["python", "" or "bin" or "lib" or "lib32" or "lib64", ..]);
    }

    /// <param name="arguments">For the script.</param>
    /// <returns>The script's exit code. An exception that ended it is in the log.</returns>
    public async Task<int> RunAsync(IReadOnlyList<string> arguments, CancellationToken cancellation)
    {
        // What is quick to check comes first, since making the environment may take minutes.
        var target = Target.Read(Project);
        var script = FindScript();
        _ = UnpackedArchive.Find(Project);
        var java = await LocalJava.FindAsync(_context, target, onError, cancellation);
        var python = await new PythonEnvironment(_context, target, onError)
            .PrepareAsync(cancellation);

        using var scratch = new ScratchFolder();
        var wheels = new HostWheels(python, new(_context, python, onError));
        var archive = await UnpackedArchive.CreateAsync(
            Project, scratch["dataflow"], wheels, cancellation);
        var port = SparkWebPort.Choose(Project["WebPort"]);
        var log = Path.Combine(RunLogs.NewFolder(Project), "spark.log");
        var spark = new LocalSpark(Project, python, archive, log, port);
        var sources = new SparkSources(Project, archive, script, CopyScript(script, scratch));

        var report = scratch["failure.txt"];
        var launcher = Path.Combine(Path.GetDirectoryName(sources.ScriptCopy)!, Launcher);
        File.WriteAllText(launcher, DataTable.ReadText(Launcher));
        string[] command = [launcher, report, sources.ScriptCopy, .. arguments];
        var driver = python.Command(_context.Machine, command) with
        {
            WorkingFolder = Directory.CreateDirectory(Project.IntermediatePath("run")).FullName,
            Variables = Variables(spark, java, scratch),
        };

        var name = Path.GetFileName(script);
        onError($"Running {name} on Spark {python.SparkRelease} with Python {python.Version}. "
            + $"Spark's log is '{log}'.");
        onError($"Spark's web UI is at http://{LocalSpark.Host}:{port} while a session is open.");
        var exitCode = await driver.RunAsync(onOutput, ShowError, cancellation);
        cancellation.ThrowIfCancellationRequested();
        if (File.Exists(report) && File.ReadAllText(report) is { Length: > 0 } trace)
        {
            ReportFailure(trace, sources, log);
        }
        else if (exitCode != 0)
        {
            onError($"{name} exited with {exitCode}.");
        }

        return exitCode;
    }

    /// <summary>On the service the script lies alone, and finds no module beside it.</summary>
    private static string CopyScript(string script, ScratchFolder scratch)
    {
        var folder = Directory.CreateDirectory(scratch["script"]).FullName;
        var copy = Path.Combine(folder, Path.GetFileName(script));
        File.Copy(script, copy);
        return copy;
    }

    private string FindScript()
    {
        var setting = Project["PythonEntry"];
        var written = setting.Text ?? EntryScript.DefaultName;
        var script = Project.FullPath(written);
        if (File.Exists(script))
        {
            return script;
        }

        var others = Directory.GetFiles(Project.Folder, "*.py").Select(Path.GetFileName).Order();
        var hint = others.Any() ? $", such as {Spelling.List(others.Take(5)!, "or")}" : "";
        throw Problems.MissingEntryScript.Exception(setting.Location,
            $"The script '{written}' does not exist.",
            $"Set PythonEntry, or --script, to the one that you upload beside the archive{hint}.");
    }

    private Dictionary<string, string?> Variables(
        LocalSpark spark, LocalJava java, ScratchFolder scratch) =>
        new(LocalPython.CleanVariables
            .Concat(ProgramSearch.Variables(_context.Machine, spark.Python, java))
            .Concat(spark.Configure(scratch)))
        {
            ["PYTHONPATH"] = string.Join(Path.PathSeparator, spark.Archive.PythonPath),
            ["PYTHONUNBUFFERED"] = "1",
            ["IS_LOCAL"] = "true",
        };

    private void ShowError(string line)
    {
        if (Verbose || !SparkTrace.IsJavaFrame(line))
        {
            onError(line);
        }
    }

    private void ReportFailure(string trace, SparkSources sources, string log)
    {
        if (Verbose)
        {
            onError(trace.TrimEnd());
        }

        _context.Log.Report(SparkFailure.Describe(trace, sources.Original, log));
    }
}
