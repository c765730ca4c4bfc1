using System.Threading.Channels;
using PyFlink.Core.Engines.Flink.Running;
using PyFlink.Core.Engines.Local;
using PyFlink.Core.Engines.Local.Failures;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Engines.Flink.Verifying;

/// <summary>
/// A process that sees what a Python worker sees, and unpickles the job's functions there. It
/// starts while the job is still being planned, since its imports take seconds.
/// </summary>
internal sealed class WorkerRehearsal(BuildContext context, StartedScript script)
{
    private readonly Channel<string> _input = Channel.CreateUnbounded<string>();
    private readonly string _plan = script.Flink.Support.Plan;

    /// <summary>It ends only after <see cref="FinishAsync"/> has been called.</summary>
    public async Task<ProcessResult> StartAsync(CancellationToken cancellation)
    {
        await script.Run.HasFunction.WaitAsync(cancellation);
        var support = script.Flink.Support;
        var program = support.Write("worker", "load_functions.py");
        var files = script.Application.Paths("pyFiles");
        string[] path = [support.Folder("hooks"), .. files.Select(ImportRoot)];
        var python = script.Flink.Launch.Python.Executable;
        var worker = new ChildProcess(
            context.Machine,
            python,
            [program, _plan, script.Application.Folder]
        )
        {
            WorkingFolder = UnpackArchives(support.Folder("worker"), cancellation),
            Variables = new Dictionary<string, string?>(script.Flink.Variables)
            {
                ["PYTHONPATH"] = string.Join(Path.PathSeparator, path),
            },
            Input = _input.Reader,
        };
        return await worker.RunAsync(cancellation);
    }

    /// <summary>
    /// Lets the worker go on, now that the job is planned, and reports what it finds.
    /// </summary>
    /// <param name="worker">What <see cref="StartAsync"/> has returned.</param>
    public async Task FinishAsync(Task<ProcessResult> worker)
    {
        _input.Writer.Complete();
        if (!script.Run.HasFunction.IsCompleted)
        {
            return;
        }

        var result = await worker;
        if (result.ExitCode != 0)
        {
            ReportDeath(script.Flink.TakeCrashReport() ?? result.Errors);
        }

        foreach (var (trace, madeAt) in Notes("failure"))
        {
            var failure = Failure.Read(trace, script.Sources);
            failure = failure with { Frames = [.. madeAt.TakeLast(1), .. failure.Frames] };
            var advice = failure.Mentions("ModuleNotFoundError")
                ? "A worker sees only the folders of pyFiles, and not the entry script's."
                : "A worker imports the modules that the function names, and runs their top level.";
            context.Log.Report(
                failure.ToDiagnostic(
                    Problems.FunctionCannotLoad,
                    "A worker cannot load this function",
                    advice
                )
            );
        }

        foreach (var (path, madeAt) in Notes("path"))
        {
            Report(
                Problems.FunctionUsesScriptPath,
                madeAt,
                $"This function holds the entry script's own path to '{path}'. "
                    + "A worker on another machine has only its copy of dep/.",
                "Move the function to a module, and build the path from that module's __file__."
            );
        }
    }

    /// <summary>Reports the sinks that the script's hook has noted.</summary>
    public void ReportPickledSinks()
    {
        foreach (var (_, madeAt) in Notes("sink"))
        {
            Report(
                Problems.SinkGetsPickles,
                madeAt,
                "This sink gets pickled bytes, because the stream that feeds it has no type.",
                "Give the map(), flat_map() or process() before it an output_type."
            );
        }
    }

    /// <summary>
    /// Flink puts a module's folder on the path, but a folder or an archive itself.
    /// </summary>
    private string ImportRoot(string file)
    {
        if (!file.EndsWith(".py", StringComparison.Ordinal))
        {
            return file;
        }

        var folder = script.Flink.Support.Folder("worker-modules");
        File.Copy(file, Path.Combine(folder, Path.GetFileName(file)), overwrite: true);
        return folder;
    }

    /// <summary>
    /// Each goes to the folder after its <c>#</c>, or else to one of its own name.
    /// </summary>
    private string UnpackArchives(string folder, CancellationToken cancellation)
    {
        foreach (
            var parts in script.Application.Paths("pyArchives").Select(path => path.Split('#'))
        )
        {
            var name = EntryName.Checked(
                parts is [_, var given] ? given : Path.GetFileName(parts[0]),
                parts[0]
            );
            ZipExtraction.Extract(parts[0], Path.Combine(folder, name), cancellation);
        }

        return folder;
    }

    private void ReportDeath(string trace)
    {
        var failure = Failure.Read(trace, script.Sources);
        context.Log.Report(
            failure.ToDiagnostic(
                Problems.WorkerCannotStart,
                "A Python worker cannot start",
                "dep/ comes first on its path: rename or remove what hides a module "
                    + "of the standard library or the runtime."
            )
        );
    }

    private void Report(Problem problem, List<UserFrame> madeAt, string cause, string fix)
    {
        var diagnostic = problem.At(new(script.Sources.Entry), cause, fix);
        context.Log.Report(madeAt is [.., var line] ? line.Origin.Place(diagnostic) : diagnostic);
    }

    /// <summary>The notes of one kind, each with the user's lines that led to it.</summary>
    private IEnumerable<(string Text, List<UserFrame> MadeAt)> Notes(string kind)
    {
        foreach (var note in Directory.GetFiles(_plan, $"*.{kind}").Order(StringComparer.Ordinal))
        {
            var stack = PythonTraceback.FindAll(ReadText(Path.ChangeExtension(note, "stack")));
            var frames = Failure.UserFrames(stack.SelectMany(each => each.Frames), script.Sources);
            yield return (ReadText(note), frames);
        }
    }

    private static string ReadText(string path) => File.ReadAllText(path).ReplaceLineEndings("\n");
}
