using System.Collections.Concurrent;
using PyFlink.Core.Engines.Local;
using PyFlink.Core.Platforms;

namespace PyFlink.Core.Tests.Engines.Local.Testing;

/// <summary>A real pytest, with no index from which another could come.</summary>
public sealed class PytestTests : IDisposable
{
    private readonly RealEngine _engine = RealEngine.Flink1;
    private readonly TestProject _project = new();
    private readonly ConcurrentQueue<string> _output = [];

    public PytestTests()
    {
        _project.Set("FlinkVersion", _engine.Version).Set("LocalPython", _engine.Python);
        _project.Set("PythonNoIndex", "true").Set("FetchRuntime", "false");
        _project.Add("PythonWheelhouse", Directory.CreateDirectory(Wheelhouse).FullName);
        WriteZip();
    }

    private string Wheelhouse => _project.Root["wheels"];

    [Fact]
    public async Task Plain_tests_pass_with_the_named_interpreters_pytest_and_no_Java()
    {
        var output = await TestAsync("def test_sum(): assert 1 + 1 == 2");

        Assert.Contains("1 passed", output);
        Assert.Contains($"message {Problems.TestsHaveNoJava.Code}", output);
        Assert.DoesNotContain("Installing", output);
    }

    [Fact]
    public async Task Tests_import_the_sources_then_the_zips_packages_then_their_own()
    {
        WriteZip(("dep/helpers.py", "FROM = 'zip'"), ("dep/packed.py", "FROM = 'zip'"));
        _project.Write("helpers.py", "FROM = 'project'");
        new TestWheel("extra")
            .WithFile("extra.py", "FROM = 'tests'")
            .WithFile("packed.py")
            .WriteTo(Wheelhouse);
        _project.Set("PythonTestPackages", "extra==1.0").Set("VSTestTestCaseFilter", "not slow");
        _project.Set("VSTestResultsDirectory", "results").Set("VSTestLogger", "trx");

        var output = await TestAsync(
            """
            import extra, helpers, packed
            def test_order():
                assert (helpers.FROM, packed.FROM, extra.FROM) == ("project", "zip", "tests")
            def test_slow(): assert False
            """
        );

        Assert.Contains("1 passed, 1 deselected", output);
        Assert.Contains("--logger has no effect", output);
        Assert.Contains("test_order", _project.Root.Read("app/results/app.xml"));
    }

    [Fact]
    public async Task A_librarys_wheel_that_does_not_fit_gives_way_to_this_machines()
    {
        var foreign = new TestWheel("fast", "2.0", "cp311-cp311-manylinux2014_s390x");
        _project.Set("OutputType", "library");
        _project.Items.Add(
            foreign.WithFile("fast.py").Resolved(_project.Root["resolved"]).ToItem()
        );
        new TestWheel("fast", "2.0").WithFile("fast.py", "HERE = True").WriteTo(Wheelhouse);

        Assert.Contains("1 passed", await TestAsync("import fast\ndef test_a(): assert fast.HERE"));
    }

    [Fact]
    public Task A_test_that_ends_Python_with_success_is_a_failure() =>
        Expect.ThrowsAsync(
            Problems.TestsFailed,
            () => TestAsync("import os\ndef test_a(): os._exit(0)"),
            "before pytest had finished"
        );

    [Fact]
    public async Task A_test_file_without_tests_is_remarked_on() =>
        Assert.Contains($"message {Problems.NoTestsRan.Code}", await TestAsync("def check(): ..."));

    [Fact]
    public async Task Flink_gets_a_Java_that_suits_and_its_workers_the_same_interpreter()
    {
        _project.Variables["JAVA_HOME"] = _project.Root["no-java"];
        _project.Variables["PATH"] = $"{_engine.JavaHome}/bin:/usr/bin:/bin";
        _project.Variables["_python_worker_execution_mode"] = "process";

        var output = await TestAsync(
            """
            import os, sys
            from pyflink.table import EnvironmentSettings, TableEnvironment
            from pyflink.table.expressions import col
            from pyflink.table.udf import udf
            def test_worker():
                assert os.path.isfile(os.environ["JAVA_HOME"] + "/bin/java")
                tables = TableEnvironment.create(EnvironmentSettings.in_streaming_mode())
                tables.get_config().set("parallelism.default", "1")
                where = udf(lambda _: sys.executable, result_type="STRING")
                table = tables.sql_query("SELECT 1 AS n").select(where(col("n")))
                assert [row[0] for row in table.execute().collect()] == [sys.executable]
            """
        );

        Assert.Contains("1 passed", output);
    }

    public void Dispose() => _project.Dispose();

    private void WriteZip(params (string Name, string Text)[] more) =>
        _project.Write("bin/app.zip", TestZip.Of([("main.py", ""), .. more]));

    private async Task<string> TestAsync(string tests)
    {
        _project.Write("tests/test_app.py", tests);
        var context = _project.Context();
        using var bed = KnownPlatforms.Of(context.Project).CreateTestBed();
        await new LocalTests(context, _output.Enqueue).RunAsync(bed, Cancellation);
        return string.Join('\n', _output);
    }
}
