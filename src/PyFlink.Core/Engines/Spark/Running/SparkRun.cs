using PyFlink.Core.Engines.Local;
using PyFlink.Core.Engines.Local.Failures;
using PyFlink.Core.Engines.Local.Toolchain;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Engines.Spark.Running;

/// <summary>Runs a project's script on a local Spark, which the script itself starts.</summary>
internal sealed class SparkRun(RunConsole console, UnpackForSpark unpack) : ILocalEngine
{
    private const string Launcher = "launch_spark_script.py";

    public async Task<int> RunAsync(
        BuildContext context,
        IReadOnlyList<string> arguments,
        CancellationToken stop
    )
    {
        var project = context.Project;

        // What is quick to check comes first, since making the environment may take minutes.
        var target = project.Target;
        var settings = RunSettings.Read(project);
        var script = FindScript(project);
        _ = BuildOutputs.Find(project);
        var java = await LocalJava.FindAsync(context, target, console.Remark, stop);
        var python = await new PythonEnvironment(context, target, console.Remark).PrepareAsync(
            stop
        );

        using var scratch = new ScratchFolder();
        var wheels = new HostWheels(python, new(context, python, console.Remark));
        var archive = await unpack(project, scratch["dataflow"], wheels, stop);
        var log = Path.Combine(RunLogs.NewFolder(project), "spark.log");
        var spark = new LocalSpark(project, python, archive, log, settings.ClaimWebPort(project));

        var (copy, report) = (CopyScript(script, scratch), scratch["failure.txt"]);
        var launcher = Path.Combine(Path.GetDirectoryName(copy)!, Launcher);
        File.WriteAllText(launcher, DataTable.ReadText(Launcher));
        var driver = python.Command(context.Machine, [launcher, report, copy, .. arguments]) with
        {
            WorkingFolder = Directory.CreateDirectory(project.IntermediatePath("run")).FullName,
            Variables = Variables(context.Machine, spark, java, scratch),
        };

        console.Remark(
            $"Running {Path.GetFileName(script)} on Spark {python.EngineRelease} "
                + $"with Python {python.Version}. Spark's log is '{log}'."
        );
        console.Remark(
            $"Spark's web UI is at http://{LocalSpark.Host}:{spark.WebPort} while a session is "
                + "open."
        );
        var exitCode = await driver.RunAsync(
            console.Output,
            line => ShowError(line, settings),
            stop
        );
        stop.ThrowIfCancellationRequested();
        if (
            File.Exists(report)
            && File.ReadAllText(report).ReplaceLineEndings("\n") is { Length: > 0 } trace
        )
        {
            if (settings.Verbose)
            {
                console.Remark(trace.TrimEnd());
            }

            var failure = Failure.Read(trace, new SparkSources(project, archive, script, copy));
            var fix =
                $"{FailureAdvice.For(failure)} `dotnet flink run --verbose` shows the whole trace.";
            context.Log.Report(
                failure.ToDiagnostic(Problems.ScriptFailed, "The script failed", fix.TrimStart())
            );
        }
        else if (exitCode != 0)
        {
            context.Log.Report(Failure.OfExit(script, exitCode));
        }

        return exitCode;
    }

    public ValueTask DisposeAsync() => default;

    /// <summary>On the service the script lies alone, and finds no module beside it.</summary>
    private static string CopyScript(string script, ScratchFolder scratch)
    {
        var folder = Directory.CreateDirectory(scratch["script"]).FullName;
        var copy = Path.Combine(folder, Path.GetFileName(script));
        File.Copy(script, copy);
        return copy;
    }

    private static string FindScript(Project project)
    {
        var setting = project[BuildProperties.PythonEntry];
        var written = setting.Text!;
        var script = project.FullPath(written);
        if (File.Exists(script))
        {
            return script;
        }

        var others = Directory.GetFiles(project.Folder, "*.py").Select(Path.GetFileName).Order();
        var hint = others.Any() ? $", such as {Wording.List(others.Take(5)!, "or")}" : "";
        throw Problems.MissingEntryScript.Exception(
            setting.Location,
            $"The script '{written}' does not exist.",
            $"Set PythonEntry, or --script, to the one that you upload beside the archive{hint}."
        );
    }

    private static Dictionary<string, string?> Variables(
        Machine machine,
        LocalSpark spark,
        LocalJava java,
        ScratchFolder scratch
    ) =>
        new(
            LocalPython
                .CleanVariables.Concat(ProgramSearch.Variables(machine, spark.Python, java))
                .Concat(spark.Configure(scratch))
        )
        {
            ["PYTHONPATH"] = string.Join(Path.PathSeparator, spark.Archive.PythonPath),
            ["PYTHONUNBUFFERED"] = "1",
            ["IS_LOCAL"] = "true",
        };

    private void ShowError(string line, RunSettings settings)
    {
        if (settings.Verbose || !JavaThrowable.IsPartOfTrace(line))
        {
            console.Remark(line);
        }
    }
}
