using PyFlink.Core.Engines.Local.Toolchain;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Engines.Local.Testing;

/// <summary>Runs pytest with the options of <c>dotnet test</c>, and judges how it ended.</summary>
internal sealed class Pytest(BuildContext context, LocalPython python, Action<string> say)
{
    private const string Launcher = "launch_pytest.py";
    private const int NoTestsCollected = 5;
    private const int ShownFailures = 20;

    private readonly Project _project = context.Project;
    private readonly List<string> _failures = [];

    public async Task RunAsync(
        IReadOnlyDictionary<string, string?> variables,
        CancellationToken cancellation
    )
    {
        var packages = await InstallAsync(cancellation);
        using var scratch = new ScratchFolder();
        var (launcher, finished) = (scratch[Launcher], scratch["finished"]);
        File.WriteAllText(launcher, DataTable.ReadText(Launcher));
        string[] command = [launcher, finished, packages, .. Arguments()];
        var pytest = python.Command(context.Machine, command) with
        {
            WorkingFolder = _project.Folder,
            Variables = variables,
        };

        var exitCode = await pytest.RunAsync(Show, say, cancellation);
        cancellation.ThrowIfCancellationRequested();
        Judge(exitCode, File.Exists(finished));
        MentionIgnoredOptions();
    }

    /// <summary>What only tests need stays out of the environment, which projects share.</summary>
    /// <returns>Its folder, or nothing.</returns>
    private async Task<string> InstallAsync(CancellationToken cancellation)
    {
        string[] pytest = python is { IsNamed: true, HasPytest: true } ? [] : ["pytest"];
        string[] wanted = [.. pytest, .. _project[RunProperties.PythonTestPackages].List()];
        var installer = new PackageInstaller(context, python, say);
        return wanted is [] ? "" : await installer.FolderWithAsync(wanted, [], cancellation);
    }

    private void Show(string line)
    {
        say(line);
        if (line.Split(' ') is ["FAILED" or "ERROR", _, ..])
        {
            _failures.Add(line);
        }
    }

    private void Judge(int exitCode, bool hasFinished)
    {
        if (exitCode is not (0 or NoTestsCollected))
        {
            var failures = _failures.Take(ShownFailures).Select(line => "\n  " + line);
            throw Problems.TestsFailed.Exception(
                _project.Location,
                $"pytest exited with {exitCode}.{string.Concat(failures)}",
                "Its report is above."
            );
        }

        if (!hasFinished)
        {
            throw Problems.TestsFailed.Exception(
                _project.Location,
                $"Python exited with {exitCode} before pytest had finished.",
                "Look for a call of os._exit or sys.exit in a test, a module or conftest.py."
            );
        }

        if (exitCode == NoTestsCollected)
        {
            say(NothingRan().ToString());
        }
    }

    private Diagnostic NothingRan() =>
        _project[DotnetProperties.VSTestTestCaseFilter].Text is { } filter
            ? Problems.NoTestsRan.At(
                _project.Location,
                $"No test ran: none in {_project.Name} matches the filter '{filter}'.",
                "`dotnet test --list-tests` shows their names."
            )
            : Problems.NoTestsRan.At(
                _project.Location,
                $"No test ran: pytest selected none in {_project.Name}.",
                "Check that the functions are named test_*, and pytest's own settings."
            );

    private void MentionIgnoredOptions()
    {
        void Mention(string option, string fix) =>
            say(
                Problems
                    .TestOptionIgnored.At(
                        _project.Location,
                        $"{option} has no effect on pytest.",
                        fix
                    )
                    .ToString()
            );

        if (
            _project[DotnetProperties.VSTestLogger].Text is { } logger
            && !logger.StartsWith("console", StringComparison.OrdinalIgnoreCase)
        )
        {
            Mention("--logger", "--results-directory writes a JUnit report.");
        }

        if (_project[DotnetProperties.VSTestCollect].Text is not null)
        {
            Mention("--collect", "For coverage, add pytest-cov to PythonTestPackages.");
        }
    }

    private IEnumerable<string> Arguments()
    {
        yield return $"--override-ini=cache_dir={_project.IntermediatePath("pytest")}";

        // Referenced libraries are unpacked there.
        yield return $"--ignore={_project.IntermediatePath("")}";
        if (_project[DotnetProperties.VSTestTestCaseFilter].Text is { } filter)
        {
            yield return "-k";
            yield return filter;
        }

        if (_project[DotnetProperties.VSTestListTests].Flag())
        {
            yield return "--collect-only";
            yield return "--quiet";
        }

        if (_project[DotnetProperties.VSTestResultsDirectory].Text is { } results)
        {
            var report = Path.Combine(_project.FullPath(results), _project.Name + ".xml");
            yield return $"--junitxml={report}";
        }

        foreach (var argument in _project[RunProperties.PytestArguments].List())
        {
            yield return argument;
        }
    }
}
