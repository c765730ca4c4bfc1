using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Tests.Resolution.Python;

public sealed class OtherToolsTests : IDisposable
{
    private const string Poetry = "[tool.poetry.dependencies]\n";

    private static readonly TestWheel A = new TestWheel("a").Requires("b").WithExtra("more", "c");

    private readonly PythonProject _python = new(
        A,
        new("a", "2.0"),
        new("b"),
        new("b", "2.0"),
        new("c")
    );

    public void Dispose() => _python.Dispose();

    [Theory]
    [InlineData("^1.2.3", ">=1.2.3,<2")]
    [InlineData("^0.2.3", ">=0.2.3,<0.3")]
    [InlineData("^0.0.3", ">=0.0.3,<0.0.4")]
    [InlineData("^0.0", ">=0.0,<0.1")]
    [InlineData("^0", ">=0,<1")]
    [InlineData("~1.2.3", ">=1.2.3,<1.3")]
    [InlineData("~1", ">=1,<2")]
    [InlineData("~=1.2", "~=1.2")]
    [InlineData("1.2.x", "==1.2.*")]
    [InlineData("1.2", "==1.2")]
    [InlineData("*", "")]
    [InlineData(">= 1.2 < 1.5, != 1.3.*", ">=1.2,<1.5,!=1.3.*")]
    [InlineData("^2 || ^1", ">=2,<3")]
    public void A_constraint_of_Poetry_becomes_one_of_pip(string poetry, string pip) =>
        Assert.Equal(pip, PoetryConstraint.Parse(poetry).Choose([]).ToString());

    [Fact]
    public async Task Poetry_gives_its_main_group_for_the_target()
    {
        var own = new TestWheel("own");
        own.WriteTo(_python.Project.Root["app/sub/my wheels"]);
        _python.Use(
            "sub/pyproject.toml",
            $$"""
            {{Poetry}}python = "^3.9"
            A = { version = "^1", extras = ["more"], platform = "linux || darwin" }
            b = [{ version = "1.0", python = "3.11" }, { version = "^2", python = ">=3.12" }]
            own = { path = "my wheels/{{own.FileName}}" }
            numpy = "^1.24 || ^2"
            spare = { version = "*", optional = true }
            windows = { git = "https://example.invalid/w", markers = "os_name == 'nt'" }
            [tool.poetry.group.dev.dependencies]
            linter = "*"
            """
        );
        Assert.Equal("a 1.0, b 1.0, c 1.0, own 1.0", await _python.VersionsAsync());
        _python.Log.IsSilent();
        Assert.Contains("b 2.0", await _python.Set("FlinkVersion", "2.3").VersionsAsync());
    }

    [Theory]
    [InlineData(
        "pyproject.toml",
        Poetry
            + "own = { source = 'team' }\nopen = '*'\n[[tool.poetry.source]]\npriority = 'explicit'"
    )]
    [InlineData(
        "Pipfile",
        "[packages]\nown = { index = 'team' }\nopen = '*'\n[[source]]\nname = 'pypi'\n[[source]]"
    )]
    public async Task A_source_is_asked_only_for_the_packages_that_name_it(string file, string text)
    {
        await using var team = await new TestIndex(new("own"), new("open", "9.0")).StartAsync();
        await using var main = await new TestIndex(new("own", "9.0"), new("open")).StartAsync();
        _python
            .Set("PythonIndexUrl", main.Url)
            .Use(file, $"{text}\nname = 'team'\nurl = '{team.Url}'");
        Assert.Equal("open 1.0, own 1.0", await _python.VersionsAsync());
    }

    [Fact]
    public async Task A_poetry_lock_holds_what_the_project_needs_to_its_versions_and_hashes()
    {
        static string Lock(string hash, string python = "^3.9") =>
            $$"""
                [[package]]
                name = "a"
                version = "1.0"
                files = [{ file = "{{A.FileName}}", hash = "sha256:{{hash}}" }]
                [package.dependencies]
                b = [
                    { version = "2.0", markers = "os_name == 'nt'" },
                    { version = "<2", markers = "os_name == 'posix'" },
                ]
                [[package]]
                name = "b"
                version = "2.0"
                [[package]]
                name = "b"
                version = "1.0"
                [[package]]
                name = "linter"
                version = "1.0"
                source = { type = "git", url = "https://example.invalid/linter" }
                [metadata]
                lock-version = "2.0"
                python-versions = "{{python}}"
                """;

        var hash = TestIndex.Sha256(A.ToBytes());
        await _python.Use("poetry.lock", Lock(hash)).FailsAsync(Problems.MissingFile, "pyproject");
        _python.Project.Write("pyproject.toml", Poetry + "a = '^1 || ^2'");
        _python.Items("<PythonPackage Include='c' />");
        Assert.Equal("a 1.0, b 1.0, c 1.0", await _python.VersionsAsync());
        await _python
            .Use("poetry.lock", Lock(new('0', 64)))
            .FailsAsync(Problems.RequirementHashMismatch);
        await _python
            .Use("poetry.lock", Lock(hash, "~3.9"))
            .FailsAsync(Problems.UnsupportedRequirement, "~3.9");
        _python.Project.Write("pyproject.toml", "[project]\ndependencies = ['a (>=2)']");
        await _python
            .Use("poetry.lock", Lock(hash))
            .FailsAsync(Problems.UnsupportedRequirement, "out of date");
    }

    [Fact]
    public async Task Pipenv_gives_its_default_category()
    {
        _python.Use(
            "Pipfile",
            """
            [packages]
            a = { version = "<2", sys_platform = "== 'linux'" }
            windows = { version = "*", os_name = "== 'nt'" }
            [dev-packages]
            linter = "*"
            """
        );
        Assert.Equal("a 1.0, b 2.0", await _python.VersionsAsync());
        _python.Use(
            "Pipfile.lock",
            $$"""
            {
              "default": {
                "a": { "version": "==1.0", "hashes": ["sha256:{{TestIndex.Sha256(A.ToBytes())}}"] },
                "b": { "version": "==1.0", "index": "pypi" },
                "c": { "version": "==1.0", "markers": "python_version >= '3.7'" }
              },
              "develop": { "linter": { "version": "==1.0" } }
            }
            """
        );
        Assert.Equal("a 1.0, b 1.0", await _python.VersionsAsync());
        _python.Project.Write("Pipfile", "[packages]\nnew = '*'");
        await _python.FailsAsync(Problems.UnsupportedRequirement, "pipenv lock");
        File.Delete(_python.Project.Root["app/Pipfile"]);
        Assert.Equal("a 1.0, b 1.0, c 1.0", await _python.VersionsAsync());
    }

    [Fact]
    public async Task A_conda_environment_gives_its_pip_part_and_names_the_rest()
    {
        _python.Project.Write("more.txt", "c");
        _python.Use(
            "environment.yml",
            """
            channels: [conda-forge]
            dependencies:
              - python=3.11
              - conda-forge::scipy>=1
              - pip:
                  - b==1.0  # Old on purpose.
                  - -r more.txt
            """
        );
        Assert.Equal("b 1.0, c 1.0", await _python.VersionsAsync());
        _python.Log.Has(Problems.RequirementsNotRead, "bundled: scipy.");
    }

    [Theory]
    [InlineData("pyproject.toml", Poetry + "a = 1.10", 2, "not a text")]
    [InlineData("pyproject.toml", Poetry + "a = '^one'", 2, "'^' is not followed")]
    [InlineData("pyproject.toml", Poetry + "a = { source = 'x' }", 2, "does not declare")]
    [InlineData("Pipfile", "[packages]\na = '^1'", 2, "not a comparison")]
    [InlineData("Pipfile", "packages = 1", 0, "not a table")]
    [InlineData("Pipfile.lock", "[]", 0, "pipenv lock")]
    [InlineData("environment.yml", "jobs: []", 0, "not a conda environment")]
    [InlineData("environment.yml", "dependencies:\n- pip: a", 2, "not a list")]
    [InlineData("environment.yml", "dependencies:\n- pip:\n  - a: 1", 3, "not a line")]
    public async Task A_mistake_is_located(string file, string text, int line, string cause)
    {
        var error = await _python.Use(file, text).FailsAsync(Problems.InvalidRequirement, cause);
        Assert.Equal(line, error.Location!.Line);
    }

    [Theory]
    [InlineData("setup.py", "", "pip-compile setup.py")]
    [InlineData("pdm.lock", "", "pdm export")]
    [InlineData("pixi.toml", "", "pixi workspace export")]
    [InlineData("conda-lock.yml", "", "conda-lock render")]
    [InlineData("requirements.txt", "six=1.16.0=pyhd3eb1b0_1", "pip list")]
    public Task Another_file_is_named_with_its_export(string file, string text, string command) =>
        _python.Use(file, text).FailsAsync(Problems.UnsupportedRequirement, command);

    [Fact]
    public async Task The_paths_that_pip_freeze_gives_for_the_runtime_need_not_exist()
    {
        _python.Require(
            "apache-flink @ file:///gone/apache-flink-1.20.0.tar.gz#sha256=00",
            "numpy @ file:///croot/numpy_and_numpy_base_1682520569166/work",
            "pkg_resources==0.0.0",
            "c==1.0"
        );
        Assert.Equal("c 1.0", await _python.VersionsAsync());
        _python.Log.IsSilent();
        await _python
            .Require("c @ file:///croot/c_1/work")
            .FailsAsync(Problems.MissingFile, "--format=freeze");
    }

    [Theory]
    [InlineData("==1.20.0", null)]
    [InlineData(">=1.19,<1.20.2", null)]
    [InlineData("==1.19.3", "<FlinkVersion>1.19</FlinkVersion>")]
    [InlineData("~=2.2.0", "<FlinkVersion>2.2</FlinkVersion>")]
    [InlineData("==1.17.1", "offers only 1.15, 1.18")]
    public async Task A_pin_of_Flink_counts_by_its_minor_version(string pin, string? advice)
    {
        await _python.Require("apache-flink" + pin, "apache-flink-libraries" + pin).RestoreAsync();
        if (advice is null)
        {
            _python.Log.IsSilent();
            return;
        }

        Assert.DoesNotContain(
            "Bundle",
            _python.Log.Has(Problems.RuntimeVersionDiffers, advice).Text
        );
        Assert.Single(_python.Log.Reported);
    }
}
