using PyFlink.Core.Engines.Local.Testing;
using PyFlink.Core.Engines.Local.Toolchain;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Engines.Local;

/// <summary>
/// The step behind <c>dotnet test</c>: pytest, in the environment of a local run, with the
/// packages and jars of the build.
/// </summary>
internal sealed class LocalTests(BuildContext context, Action<string> say)
{
    private readonly Project _project = context.Project;

    public async Task RunAsync(ITestBed bed, CancellationToken cancellation)
    {
        var target = _project.Target;
        var python = await new PythonEnvironment(context, target, say).PrepareAsync(cancellation);
        var java = await TryFindJavaAsync(target, cancellation);
        var wheels = new HostWheels(python, new(context, python, say));
        using var scratch = new ScratchFolder();
        MentionOtherVersions(target);
        var setup = await bed.PrepareAsync(new(context, python, wheels, scratch), cancellation);

        // The project's own files come first, so that tracebacks and coverage name them and not
        // their copies.
        string[] path = [.. setup.Sources, _project.Folder, .. setup.Packages];
        var variables = Variables(python, java, path, setup.Variables);
        await new Pytest(context, python, say).RunAsync(variables, cancellation);
    }

    /// <summary>All that the test process is told.</summary>
    private Dictionary<string, string?> Variables(
        LocalPython python,
        LocalJava? java,
        string[] path,
        Dictionary<string, string?> ofEngine
    ) =>
        new(
            LocalPython
                .CleanVariables.Concat(ProgramSearch.Variables(context.Machine, python, java))
                .Concat(ofEngine)
        )
        {
            ["PYTHONPATH"] = string.Join(Path.PathSeparator, path.Distinct().Select(Searchable)),
            ["PYTHONUNBUFFERED"] = "1",
            ["IS_LOCAL"] = "true",
        };

    /// <summary>PYTHONPATH cannot escape its separator, but a relative path may lack it.</summary>
    private string Searchable(string folder) =>
        folder.Contains(Path.PathSeparator)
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
            var cause = $"Tests that start {target.Engine.Name} may fail. {reason.Cause}";
            say(Problems.TestsHaveNoJava.At(_project.Location, cause, reason.Fix).ToString());
            return null;
        }
    }

    private void MentionOtherVersions(Target target)
    {
        var others = _project[BuildProperties.FlinkVersions]
            .List()
            .Except([target.Engine.Version])
            .ToList();
        if (others is [var next, ..])
        {
            say(
                Problems
                    .OneFlinkVersionTested.At(
                        _project.Location,
                        $"The tests run on {target.Engine.Name}, "
                            + $"not on {Wording.List(others, "or")}.",
                        $"To test on another, add -p:FlinkVersion={next}."
                    )
                    .ToString()
            );
        }
    }
}
