namespace PyFlink.EndToEnd.Tests;

public sealed class PyprojectTests(PackedSdk sdk)
{
    [Fact]
    public async Task A_pyproject_is_read_without_being_named_until_the_project_removes_it()
    {
        using var workspace = new Workspace(sdk).WriteProject();
        new TestWheel("scoring").WithFile("scoring/rules.py").WriteTo(workspace.Wheelhouse);
        workspace.Write("main.py", "import pyflink\n");
        workspace.Write("pyproject.toml", "[tool.poetry.dependencies]\nscoring = '^1'\n");

        Assert.Contains(Problems.DefaultRequirementsRead.Code, await workspace.RunAsync("build"));
        Assert.Contains("dep/scoring/rules.py", workspace.Zip().Keys);

        workspace.WriteProject(items: """<PythonRequirements Remove="pyproject.toml" />""");
        await workspace.BuildAsync();
        Assert.DoesNotContain("dep/scoring/rules.py", workspace.Zip().Keys);
    }
}
