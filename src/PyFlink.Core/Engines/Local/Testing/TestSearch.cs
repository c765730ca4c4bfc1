using System.Text.RegularExpressions;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Engines.Local.Testing;

/// <summary>
/// Decides without Python whether pytest is worth starting, since <c>dotnet test</c> on a solution
/// comes to every project. Where a setting could lead pytest to other files, pytest is asked.
/// </summary>
internal static partial class TestSearch
{
    private static readonly string[] SettingsFiles =
    [
        "pytest.toml",
        ".pytest.toml",
        "pytest.ini",
        ".pytest.ini",
        "pyproject.toml",
        "tox.ini",
        "setup.cfg",
    ];

    /// <summary>Reads the items <c>PythonTest</c> and <c>Conftest</c>.</summary>
    /// <returns>False, after saying so, when there can be no tests.</returns>
    public static bool MayHaveTests(BuildContext context, Action<string> say)
    {
        var project = context.Project;
        if (project.Items("PythonTest") is not [] || LooksElsewhere(context))
        {
            return true;
        }

        say(
            Problems
                .NoTestFiles.At(
                    project.Location,
                    $"No test ran: {project.Name} has no test_*.py or *_test.py.",
                    "Add one, or set IsTestProject to false."
                )
                .ToString()
        );
        return false;
    }

    private static bool LooksElsewhere(BuildContext context)
    {
        var project = context.Project;
        var arguments = project[RunProperties.PytestArguments].List();
        var conftests = project.Items("Conftest").Select(item => project.FullPath(item.Include));
        var texts = SettingsAbove(project.Folder)
            .Concat(conftests)
            .Select(File.ReadAllText)
            .Concat(arguments)
            .Append(context.Machine.Variable("PYTEST_ADDOPTS") ?? "");
        bool NamesFile(string argument) => Path.Exists(project.FullPath(argument.Split("::")[0]));

        return arguments.Any(NamesFile) || texts.Any(Discovery().IsMatch);
    }

    private static IEnumerable<string> SettingsAbove(string start)
    {
        for (var folder = start; folder is not null; folder = Path.GetDirectoryName(folder))
        {
            foreach (var name in SettingsFiles.Where(name => File.Exists(Path.Join(folder, name))))
            {
                yield return Path.Join(folder, name);
            }
        }
    }

    [GeneratedRegex("python_files|testpaths|--doctest-|--pyargs|pytest_collect_file")]
    private static partial Regex Discovery();
}
