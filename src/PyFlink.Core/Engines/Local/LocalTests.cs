using PyFlink.Core.Engines.Flink.Running;
using PyFlink.Core.Engines.Local.Testing;
using PyFlink.Core.Engines.Local.Toolchain;
using PyFlink.Core.Engines.Spark;
using PyFlink.Core.Engines.Spark.Running;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Packaging.Layout;
using PyFlink.Core.Packaging.Shading;
using PyFlink.Core.Platforms.OciDataFlow;

namespace PyFlink.Core.Engines.Local;

/// <summary>
/// The step behind <c>dotnet test</c>: pytest, in the environment of a local run, with the
/// packages and jars of the build.
/// </summary>
internal sealed class LocalTests(BuildContext context, Action<string> say)
{
    private readonly Project _project = context.Project;

    private string EntryFolder => Path.GetDirectoryName(
        _project.FullPath(_project["PythonEntry"].Text ?? EntryScript.DefaultName))!;

    public async Task RunAsync(CancellationToken cancellation)
    {
        var target = Target.Read(_project);
        var python = await new PythonEnvironment(context, target, say).PrepareAsync(cancellation);
        var java = await TryFindJavaAsync(target, cancellation);
        var wheels = new HostWheels(python, new(context, python, say));
        using var scratch = new ScratchFolder();
        using var support = new SupportFiles();

        // The project's own files come first, so that tracebacks and coverage name them and not
        // their copies.
        Task TestAsync(string sources, IEnumerable<string> built, Dictionary<string, string?> more)
        {
            var variables = Variables(python, java, [sources, _project.Folder, .. built], more);
            return new Pytest(context, python, say).RunAsync(variables, cancellation);
        }

        if (target.Runtime is SparkRuntime)
        {
            var archive = await UnpackedArchive.CreateAsync(
                _project, scratch["dataflow"], wheels, cancellation);
            var log = Path.Combine(RunLogs.NewFolder(_project), "spark.log");
            var spark = new LocalSpark(_project, python, archive, log);
            await TestAsync(EntryFolder, archive.PythonPath, spark.Configure(scratch));
        }
        else if (BuiltApplication.IsLibrary(_project))
        {
            MentionOtherVersions(target);
            var library = await UnpackedLibrary.CreateAsync(context, scratch, wheels, cancellation);
            var jar = _project.Items(JarShading.ItemKind).FirstOrDefault()?.Include;
            await TestAsync(library.SourceFolder, [library.Packages], FlinkVariables(python, support, jar));
        }
        else if (BuiltApplication.Open(_project) is var application && application.IsJar)
        {
            await TestAsync(EntryFolder, [], FlinkVariables(python, support, application.Path));
        }
        else
        {
            using var unpacked = new UnpackedApplication(application);
            await unpacked.UnpackAsync(wheels, cancellation);
            var jar = unpacked.Paths("jarfile").FirstOrDefault();
            await TestAsync(EntryFolder, unpacked.Paths("pyFiles"), FlinkVariables(python, support, jar));
        }
    }

    /// <summary>All that the test process is told.</summary>
    private Dictionary<string, string?> Variables(
        LocalPython python, LocalJava? java, string[] path, Dictionary<string, string?> ofEngine) =>
        new(LocalPython.CleanVariables
            .Concat(ProgramSearch.Variables(context.Machine, python, java))
            .Concat(ofEngine))
        {
            ["PYTHONPATH"] = string.Join(Path.PathSeparator, path.Distinct().Select(Searchable)),
            ["PYTHONUNBUFFERED"] = "1",
            ["IS_LOCAL"] = "true",
        };

    private Dictionary<string, string?> FlinkVariables(LocalPython python, SupportFiles support, string? jar) => new()
    {
        ["PYFLINK_CLIENT_EXECUTABLE"] = python.Executable,
        ["PYFLINK_UDF_RUNNER_DIR"] = support.WorkerRunner,
        ["FLINK_HOME"] = python.FlinkHome,
        ["FLINK_LOG_DIR"] = RunLogs.NewFolder(_project),
        ["FLINK_DEPENDENCIES_JAR"] = jar,
    };

    /// <summary>PYTHONPATH cannot escape its separator, but a relative path may lack it.</summary>
    private string Searchable(string folder) => folder.Contains(Path.PathSeparator)
        ? Path.GetRelativePath(_project.Folder, folder)
        : folder;

    /// <summary>Tests of plain Python need no Java, and only running them tells.</summary>
    private async Task<LocalJava?> TryFindJavaAsync(Target target, CancellationToken cancellation)
    {
        try
        {
            return await LocalJava.FindAsync(context, target, say, cancellation);
        }
        catch (DiagnosticException exception)
        {
            var reason = exception.Diagnostic;
            var cause = $"Tests that start {target.Runtime.Name} may fail. {reason.Cause}";
            say(Problems.TestsHaveNoJava.At(_project.Location, cause, reason.Fix).ToString());
            return null;
        }
    }

    private void MentionOtherVersions(Target target)
    {
        var others = _project["FlinkVersions"].List().Except([target.Runtime.Version]).ToList();
        if (others is [var next, ..])
        {
            say(Problems.OneFlinkVersionTested.At(_project.Location,
                $"The tests run on {target.Runtime.Name}, not on {Spelling.List(others, "or")}.",
                $"To test on another, add -p:FlinkVersion={next}.").ToString());
        }
    }
}
