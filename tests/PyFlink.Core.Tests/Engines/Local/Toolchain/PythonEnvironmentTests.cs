namespace PyFlink.Core.Tests.Engines.Local.Toolchain;

public sealed class PythonEnvironmentTests : IDisposable
{
    private readonly Workbench _bench = new();

    private int Installations =>
        _bench.Said.Count(line => line.StartsWith("Installing", StringComparison.Ordinal));

    [Fact]
    public async Task It_is_made_once_with_the_services_versions_and_again_when_it_decays()
    {
        _bench
            .WithPython()
            .WithUv()
            .WithWheels(
                _bench.Flink().Requires("numpy"),
                new("numpy", "1.24.4"),
                new("numpy", "1.26.0"),
                new("setuptools", "80.0"),
                new("setuptools", "82.0")
            );

        var python = (await Task.WhenAll(_bench.PrepareAsync(), _bench.PrepareAsync()))[0];

        Assert.Equal((1, "1.20.5", false), (Installations, python.EngineRelease, python.IsNamed));
        Assert.StartsWith(_bench.Cache, python.Executable, StringComparison.Ordinal);
        Assert.NotEmpty(Directory.GetFiles(Path.Combine(python.EngineHome!, "__pycache__")));
        Assert.Equal(
            "1.24.4 80.0\n",
            await _bench.EvaluateAsync(
                python,
                "import numpy, setuptools; print(numpy.__version__, setuptools.__version__)"
            )
        );
        Assert.InRange(_bench.Said.Count, 1, 5);
        _bench.Project.Log.IsSilent();

        File.Delete(python.Executable);
        Assert.Equal(python, await _bench.PrepareAsync());
        Assert.Equal(2, Installations);
    }

    [Fact]
    public async Task A_second_run_starts_no_program_and_says_nothing()
    {
        _bench.WithUv().WithFlink().Shim("python3", RealEngine.Flink1.Python);
        var first = await _bench.PrepareAsync();
        var before = (_bench.Starts, _bench.Transcript);

        Assert.Equal(first, await _bench.PrepareAsync());

        Assert.NotEqual(0, before.Starts);
        Assert.Equal(before, (_bench.Starts, _bench.Transcript));
    }

    [Fact]
    public async Task A_named_interpreter_is_asked_again_only_when_its_packages_change()
    {
        var own = await _bench.WithPython().WithUv().WithFlink().PrepareAsync();
        _bench.Project.Set("LocalPython", Path.GetFullPath("../..", own.Executable));
        var starts = _bench.Starts;

        Assert.Equal(own with { IsNamed = true, HasPytest = false }, await _bench.PrepareAsync());
        Assert.Equal(starts, _bench.Starts);

        File.WriteAllText(Path.GetFullPath("../pytest.py", own.EngineHome!), "");
        Assert.True((await _bench.PrepareAsync()).HasPytest);
    }

    [Fact]
    public async Task The_users_own_settings_for_uv_redirect_nothing()
    {
        var elsewhere = _bench.Project.Root["elsewhere"];
        _bench.Project.Root.Write("home/.config/uv/uv.toml", $"[pip]\ntarget = '{elsewhere}'");
        _bench.Project.Variables["UV_CACHE_DIR"] = elsewhere;
        _bench.Project.Variables["UV_OVERRIDE"] = elsewhere;
        _bench.Project.Variables["UV_REQUIRE_HASHES"] = "1";

        var python = await _bench.WithPython().WithUv().WithFlink().PrepareAsync();

        Assert.Equal("1.20.5", python.EngineRelease);
        Assert.False(Path.Exists(elsewhere));
        Assert.False(Path.Exists(_bench.Project.Root["home/.cache"]));
    }

    [Theory]
    [InlineData("uv")]
    [InlineData("pip")]
    public async Task An_sdist_is_built_with_a_setuptools_that_Beam_can_use(string installer)
    {
        var built = new TestWheel("beam").WriteTo(_bench.Project.Root["built"]);
        TestTar.Write(Path.Combine(_bench.Wheels, "beam-1.0.tar.gz"), tar =>
        {
            tar.AddText(
                "beam-1.0/pyproject.toml",
                """
                [build-system]
                requires = ["setuptools"]
                build-backend = "backend"
                backend-path = ["."]
                """
            );
            tar.AddText(
                "beam-1.0/backend.py",
                $"""
                import os, shutil, pkg_resources
                def build_wheel(folder: str, *rest: object, **named: object) -> str:
                    return os.path.basename(shutil.copy("{built}", folder))
                """
            );
        });
        _bench.Project.Set("FlinkVersion", "2.2").Set("PythonVersion", "3.11");
        _bench
            .WithPython()
            .WithWheels(
                _bench.Flink("2.2.1").Requires("beam"),
                new TestWheel("setuptools", "80.0").WithFile("pkg_resources.py"),
                new("setuptools", "82.0")
            );
        if (installer == "uv")
        {
            _bench.WithUv();
        }

        var python = await _bench.PrepareAsync();

        Assert.Equal(
            installer,
            (
                await _bench.EvaluateAsync(
                    python,
                    "import importlib.metadata as m; "
                        + "print(m.distribution('beam').read_text('INSTALLER'))"
                )
            ).Trim()
        );
    }

    [Fact]
    public async Task Versions_that_this_machine_cannot_have_give_way_with_a_warning()
    {
        _bench
            .WithPython()
            .WithUv()
            .WithFlink()
            .WithWheels(_bench.Flink().Requires("numpy"), new("numpy", "1.26.0"));

        await _bench.PrepareAsync();

        _bench.Project.Log.Has(Problems.EnvironmentDiffers, "numpy");
    }

    [Fact]
    public async Task A_failed_installation_quotes_uv_and_leaves_nothing()
    {
        _bench.WithPython().WithUv();

        await Expect.ThrowsAsync(
            Problems.EnvironmentFailed,
            _bench.PrepareAsync,
            "uv cannot install apache-flink==1.20.5",
            "No solution found"
        );

        Assert.Empty(Directory.GetDirectories(Path.Combine(_bench.Cache, "environments")));
        Assert.Equal("1.20.5", (await _bench.WithFlink().PrepareAsync()).EngineRelease);
    }

    [Theory]
    [InlineData("1.20", "has Flink 1.20.0, and is used as it is. The service runs 1.20.5.")]
    [InlineData("2.2", "has Flink 2.1.0, and is used as it is. The service runs 2.2.1.")]
    public async Task A_named_Flink_of_the_same_major_version_is_used(string flink, string remark)
    {
        var engine = RealEngine.Flink(flink);
        _bench.Project.Set("FlinkVersion", flink).Set("LocalPython", engine.Folder);

        var python = await _bench.PrepareAsync();

        Assert.Equal((engine.Python, true), (python.Executable, python.IsNamed));
        Assert.Equal("LocalPython " + remark, _bench.Transcript);
        _bench.Project.Log.IsSilent();
    }

    [Fact]
    public async Task A_named_Flink_of_another_major_version_only_lends_its_interpreter()
    {
        _bench.WithUv().WithFlink().Project.Set("LocalPython", RealEngine.Flink2.Python);

        var python = await _bench.PrepareAsync();

        Assert.Equal(("1.20.5", false), (python.EngineRelease, python.IsNamed));
    }

    [Fact]
    public async Task Data_Flow_gets_an_environment_with_pyspark_or_uses_the_named_one()
    {
        _bench.Project.Set("DeployTarget", "OciDataFlow").Set("SparkVersion", "3.5");
        _bench
            .WithPython()
            .WithUv()
            .WithWheels(
                new TestWheel("pyspark", "3.5.0")
                    .WithFile("pyspark/__init__.py")
                    .WithFile("pyspark/jars/spark-core_2.12-3.5.0.jar")
            );
        var made = await _bench.PrepareAsync();
        Assert.StartsWith(_bench.Cache, made.EngineHome, StringComparison.Ordinal);

        _bench.Project.Set("LocalPython", RealEngine.Spark.Python);
        var named = await _bench.PrepareAsync();
        Assert.Equal(("3.5.0", true), (named.EngineRelease, named.IsNamed));
    }

    [Fact]
    public async Task The_services_Python_is_preferred_and_a_broken_shim_is_passed_over()
    {
        _bench.Programs.Script("bin/python3.11", "echo 'pyenv: command not found' >&2; exit 127");
        _bench.Programs.Python("python3", "3.10.4");
        await _bench.PrepareAsync();
        _bench.Project.Log.Has(Problems.EnvironmentDiffers, "Python 3.10.4");

        _bench.Programs.Python("python", "3.11.2");
        Assert.Equal(new(3, 11, 2), (await _bench.PrepareAsync()).Version);
    }

    [Theory]
    [InlineData("FetchRuntime", "false", "FetchRuntime is false")]
    [InlineData("FlinkOffline", "true", "FlinkOffline is set")]
    public async Task Without_fetching_an_unsuitable_or_missing_Python_is_named(
        string setting,
        string value,
        string reason
    )
    {
        _bench.Project.Set(setting, value);
        var python = _bench.Programs.Python(version: "3.13.1");
        await Expect.ThrowsAsync(
            Problems.UnsuitablePython,
            _bench.PrepareAsync,
            "3.8 to 3.11",
            $"3.13.1 ({python})",
            "Install Python 3.11",
            reason
        );

        File.Delete(python);
        await Expect.ThrowsAsync(
            Problems.UnsuitablePython,
            _bench.PrepareAsync,
            "none on the PATH"
        );
    }

    [Fact]
    public async Task No_Python_is_fetched_in_place_of_a_named_one()
    {
        _bench.Project.Set("LocalPython", _bench.Programs.Python(version: "3.13.1"));

        await Expect.ThrowsAsync(Problems.UnsuitablePython, _bench.PrepareAsync, "only 3.13.1");
    }

    public void Dispose() => _bench.Dispose();
}
