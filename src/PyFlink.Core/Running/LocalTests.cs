using PyFlink.Core.Diagnostics;
using PyFlink.Core.Projects;
using PyFlink.Core.Python;
using PyFlink.Core.Running.Toolchain;
using PyFlink.Core.Runtimes;

namespace PyFlink.Core.Running;

/// <summary>The step behind <c>dotnet test</c>: pytest, in the environment of a local run, with the packages of the build.</summary>
public sealed class LocalTests(BuildContext context, Action<string> say)
{
    private const int NoTestsCollected = 5;

    private readonly Project _project = context.Project;

    public async Task RunAsync(CancellationToken cancellation)
    {
        var target = Target.Read(_project);
        var python = await new PythonEnvironment(context, target, say).PrepareAsync(cancellation);
        var pip = new PackageInstaller(context, python, say);
        var wheels = new HostWheels(python, pip);
        var entry = _project.FullPath(_project["PythonEntry"].Text ?? "main.py");

        // The project's own files come first, so that tracebacks and coverage name them and not their copies.
        List<string> path = [Path.GetDirectoryName(entry)!, _project.Folder];
        using var unpacked = BuiltApplication.IsLibrary(_project) ? null : new UnpackedApplication(BuiltApplication.Open(_project));
        if (unpacked is not null)
        {
            await unpacked.UnpackAsync(wheels, cancellation);
            path.AddRange(unpacked.Paths("pyFiles"));
        }
        else if (_project.Items("ResolvedWheel") is { Count: > 0 } resolved)
        {
            path.Add(await wheels.InstallAsync(resolved.Select(wheel => DistributionName.Parse(Path.GetFileName(wheel.Include))!),
                cancellation));
        }

        // pytest stays out of the shared environment, and comes after it on the path, so that what it brings hides nothing of PyFlink's.
        var tools = await pip.FolderWithAsync(["pytest", .. _project["PythonTestPackages"].List()], [], cancellation);
        var pytest = python.Command(context.Machine, ["-c", Launcher, .. Arguments()]) with
        {
            WorkingFolder = _project.Folder,
            Variables = new Dictionary<string, string?>(LocalPython.CleanVariables)
            {
                ["PYTHONPATH"] = string.Join(Path.PathSeparator, path.Distinct().Select(Searchable)),
                ["PYFLINK_TEST_PACKAGES"] = tools,
                ["PYTHONUNBUFFERED"] = "1",
                ["PYFLINK_CLIENT_EXECUTABLE"] = python.Executable,
                ["FLINK_HOME"] = python.FlinkHome,
                ["FLINK_DEPENDENCIES_JAR"] = unpacked?.Paths("jarfile").FirstOrDefault(),
                ["IS_LOCAL"] = "true",
            },
        };
        var failures = new List<string>();
        var exitCode = await pytest.RunAsync(line => Show(line, failures), say, cancellation);
        cancellation.ThrowIfCancellationRequested();
        if (exitCode is not (0 or NoTestsCollected))
        {
            throw Problems.TestsFailed.Exception(_project.Location,
                $"pytest exited with {exitCode}.{string.Concat(failures.Take(20).Select(line => "\n  " + line))}", "Its report is above.");
        }
    }

    private static string Launcher =>
        "import os, sys; sys.path.append(os.environ['PYFLINK_TEST_PACKAGES']); import pytest; sys.exit(pytest.main(sys.argv[1:]))";

    /// <summary>PYTHONPATH has no way to escape its separator, but a relative path may do without it.</summary>
    private string Searchable(string folder) =>
        folder.Contains(Path.PathSeparator) ? Path.GetRelativePath(_project.Folder, folder) : folder;

    private void Show(string line, List<string> failures)
    {
        say(line);
        if (line.Split(' ') is ["FAILED" or "ERROR", _, ..])
        {
            failures.Add(line);
        }
    }

    private IEnumerable<string> Arguments()
    {
        yield return $"--override-ini=cache_dir={_project.IntermediatePath("pytest")}";
        if (_project["VSTestTestCaseFilter"].Text is { } filter)
        {
            yield return "-k";
            yield return filter;
        }

        if (_project["VSTestListTests"].Flag())
        {
            yield return "--collect-only";
            yield return "--quiet";
        }

        if (_project["VSTestResultsDirectory"].Text is { } results)
        {
            yield return $"--junitxml={Path.Combine(_project.FullPath(results), _project.Name + ".xml")}";
        }

        foreach (var argument in _project["PytestArguments"].List())
        {
            yield return argument;
        }
    }
}
