using PyFlink.Core.Resolution.Python.Inputs;

namespace PyFlink.Core.Tests.Resolution.Python;

public sealed class DefaultPyprojectTests : IDisposable
{
    private const string JarsOnly = """{ "version": 1, "maven": {} }""";

    private readonly PythonProject _python = new(new TestWheel("a"), new("b"));

    public DefaultPyprojectTests() =>
        _python.Items("<PythonRequirements Include='pyproject.toml' IsDefault='true' />");

    public void Dispose() => _python.Dispose();

    [Fact]
    public async Task It_is_read_says_so_once_and_is_then_relied_on()
    {
        Assert.Equal("a 1.0", await Listing("'a', 'apache-flink'").VersionsAsync());
        _python.Log.Has(Problems.DefaultRequirementsRead, "lists a,", "Remove=");
        Assert.Equal("a 1.0", await _python.Clean().VersionsAsync());
        Assert.Empty(_python.Log.Reported);
        await Listing("'absent'").FailsAsync(Problems.PackageNotFound);
        await Listing("'a").FailsAsync(Problems.UnreadableFile);
    }

    [Fact]
    public async Task It_yields_to_packages_that_the_project_names()
    {
        _python.Items("<PythonPackage Include='b' />");
        Assert.Equal("b 1.0", await Listing("'a', 'b'").VersionsAsync());
        _python.Log.Has(Problems.RequirementsNotRead, "lists a,", "names its own", "Include=");
        _python.Items("<PythonRequirements Include='pyproject.toml' />");
        Assert.Equal("a 1.0, b 1.0", await _python.VersionsAsync());
        Assert.Empty(_python.Log.Reported);
    }

    [Fact]
    public async Task It_yields_to_a_lock_file_that_was_made_without_it()
    {
        File.WriteAllText(_python.LockPath, JarsOnly);
        Assert.Equal("", await Listing("'a'").VersionsAsync());
        _python.Log.Has(Problems.RequirementsNotRead, "made without it");
        Assert.Equal(JarsOnly, _python.Lock);
        File.Delete(_python.LockPath);
        Assert.Equal("a 1.0", await _python.VersionsAsync());
    }

    [Fact]
    public async Task The_packages_of_a_library_are_no_sign_that_it_was_read()
    {
        _python.Items("<PythonPackage Include='b' Implicit='true' />");
        _python.Project.Write("pyproject.toml", "");
        await _python.RestoreAsync();
        Assert.Equal("b 1.0", await Listing("'a'").VersionsAsync());
        File.Delete(_python.LockPath);
        Assert.Equal("a 1.0, b 1.0", await _python.VersionsAsync());
        Assert.Equal("a 1.0, b 1.0", await _python.Clean().VersionsAsync());
    }

    [Theory]
    [InlineData("RestoreLockedMode", "true")]
    [InlineData("OutputType", "Library")]
    public async Task It_yields_in_locked_mode_and_in_a_library(string property, string value)
    {
        Assert.Equal("", await Listing("'a'").Set(property, value).VersionsAsync());
        _python.Log.Has(Problems.RequirementsNotRead, "lists a,");
    }

    [Theory]
    [InlineData("[tool.black]\nline-length = ", false)]
    [InlineData("[tool.poetry.group.dev.dependencies]\na = '*'", false)]
    [InlineData("[project]\ndependencies = ['a'", true)]
    [InlineData("[project]\ndynamic = ['dependencies']", true)]
    [InlineData("[tool.poetry.dependencies]\na = '*'\nb = { git = 'x' }", true)]
    public async Task A_file_that_gives_nothing_does_no_harm(string text, bool isExplained)
    {
        _python.Project.Write("pyproject.toml", text);
        Assert.Equal("", await _python.VersionsAsync());
        _python.Log.IsSilent();
        Assert.Equal(isExplained, _python.Log.Reported.Count > 0);
        Assert.False(File.Exists(_python.LockPath));
    }

    [Fact]
    public async Task Packages_that_cannot_be_had_are_a_warning_and_are_tried_again()
    {
        _python.Items("<MavenReference Include='g:a:1' />");
        Assert.Equal("", await Listing("'a', 'late'").VersionsAsync());
        _python.Log.Has(Problems.DefaultRequirementsFailed, "late", "Remove=");
        Assert.Equal("a 1.0, late 1.0", await _python.Offer(new TestWheel("late")).VersionsAsync());
    }

    [Fact]
    public async Task A_project_that_starts_with_no_package_to_bundle_gets_its_first()
    {
        _python.Items("<MavenReference Include='g:a:1' />");
        Assert.Equal("", await Listing("'apache-flink'").VersionsAsync());
        Assert.Contains(DefaultPyproject.LockLine, _python.Lock);
        Assert.Equal("a 1.0", await Listing("'apache-flink', 'a'").VersionsAsync());
    }

    [Fact]
    public async Task Data_Flow_leaves_out_the_Spark_that_it_lists()
    {
        _python.Set("DeployTarget", "OciDataFlow").Set("SparkVersion", "3.5.0");
        Assert.Equal("a 1.0", await Listing("'pyspark', 'a'").VersionsAsync());
        _python.Log.IsSilent();
    }

    [Theory]
    [InlineData("pyproject.toml", "[project]\ndependencies = ['Py_Yaml>=6']\n# lint")]
    [InlineData("Pipfile", "[packages]\npy-yaml = '*'\n[dev-packages]\nlint = '*'")]
    [InlineData("environment.yml", "dependencies:\n- lint\n- pip:\n  - py.yaml==6")]
    public void An_unread_file_that_lists_a_package_is_advised(string file, string text)
    {
        _python.Project.Write(file, text);
        var project = _python.Project.Context().Project;
        Assert.Contains($"Include=\"{file}\"", UnreadRequirements.AdviceFor(project, "py-yaml"));
        Assert.Null(UnreadRequirements.AdviceFor(project, "lint"));
    }

    private PythonProject Listing(string dependencies)
    {
        _python.Project.Write("pyproject.toml", $"[project]\ndependencies = [{dependencies}]");
        return _python;
    }
}
