using PyFlink.Core.Engines.Local.Testing;

namespace PyFlink.Core.Tests.Engines.Local.Testing;

public sealed class TestSearchTests
{
    [Theory]
    [InlineData("pytest.ini", "[pytest]\npython_files = check_*.py", "", true)]
    [InlineData("../pyproject.toml", "[tool.pytest]\naddopts = ['--doctest-modules']", "", true)]
    [InlineData("conftest.py", "def pytest_collect_file(): ...", "", true)]
    [InlineData("checks.py", "", "-x;checks.py::test_a", true)]
    [InlineData("conftest.py", "import os", "-v", false)]
    [InlineData("pyproject.toml", "[tool.ruff]", "", false)]
    public void Without_test_files_pytest_starts_only_if_a_setting_may_lead_it_to_others(
        string file,
        string text,
        string arguments,
        bool starts
    )
    {
        using var project = new TestProject().Set("PytestArguments", arguments);
        project.Write(file, text);
        if (file == "conftest.py")
        {
            project.Add("Conftest", file);
        }

        var remarks = new List<string>();

        Assert.Equal(starts, TestSearch.MayHaveTests(project.Context(), remarks.Add));
        Assert.Equal(starts ? 0 : 1, remarks.Count);
    }
}
