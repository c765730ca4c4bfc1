using PyFlink.Core.Analysis.Scripts;

namespace PyFlink.Core.Tests.Engines.Flink.Verifying;

public sealed class VerificationTests(SharedCache cache) : IClassFixture<SharedCache>
{
    /// <summary>Takes five lines.</summary>
    private const string Tables = """
        from pyflink.table import EnvironmentSettings, TableEnvironment
        from pyflink.table.udf import udf
        t = TableEnvironment.create(EnvironmentSettings.in_streaming_mode())
        t.execute_sql("CREATE TABLE s (n INT) WITH ('connector'='datagen', 'number-of-rows'='2')")
        t.execute_sql("CREATE TABLE o (n INT) WITH ('connector'='print')")

        """;

    /// <summary>Takes three lines.</summary>
    private const string Stream = """
        from pyflink.datastream import MapFunction, StreamExecutionEnvironment
        env = StreamExecutionEnvironment.get_execution_environment()
        numbers = env.from_collection([1, 2])

        """;

    private const string Insert = "t.execute_sql('INSERT INTO o SELECT n FROM s')";

    [Theory]
    [InlineData("1.20")]
    [InlineData("2.2")]
    public async Task A_sound_job_is_planned_as_on_the_service_and_writes_nothing(string flink)
    {
        using var app = new VerifiedProject(cache, flink);
        var sink = app.Project.Root["sink"];
        app.Project.Add("RuntimeProperty", "sink", ("Group", "Job"), ("Value", sink));
        app.With("rates.txt", "3")
            .With(
                "scale.py",
                """
                from pathlib import Path
                RATE = int(Path(__file__).with_name("rates.txt").read_text())
                def scaled(n): return n * RATE
                """
            )
            .With(
                "main.py",
                Tables
                    + """
                    import json, os, pathlib, scale
                    PATH = "/etc/flink/application_properties.json"
                    assert "IS_LOCAL" not in os.environ and not os.path.exists("main.py")
                    assert not os.path.exists(os.path.basename(PATH))
                    assert os.path.isfile(PATH) and pathlib.Path(PATH).exists()
                    assert json.load(open(PATH)) == json.loads(pathlib.Path(PATH).read_text())
                    sink = next(g["PropertyMap"]["sink"] for g in json.load(open(file=PATH))
                                if g["PropertyGroupId"] == "Job")
                    t.execute_sql(f"CREATE TABLE f (n INT) WITH ('connector'='filesystem', "
                                  f"'path'='{sink}', 'format'='csv')")
                    t.create_temporary_function("scaled", udf(scale.scaled, result_type="INT"))
                    t.create_temporary_function("own", udf(lambda n: n + 0 * len([open]), result_type="INT"))
                    t.create_temporary_function("unused", udf(lambda n: __file__, result_type="STRING"))
                    result = t.execute_sql("INSERT INTO f SELECT own(scaled(n)) FROM s")
                    assert result.get_job_client().get_job_id()
                    """
            );

        await app.VerifyAsync();

        app.Log.IsSilent();
        Assert.Matches(@"1\. Source: s.*\n +2\. PythonCalc.*\(from 1\)", app.Output);
        Assert.Contains("PythonCalc", app.Project.Root.Read("app/bin/app.graph.html"));
        Assert.True(
            !Path.Exists(sink) || Directory.GetFiles(sink, "*", SearchOption.AllDirectories) is []
        );
    }

    [Theory]
    [InlineData("1.20", $"for _ in range(2): {Insert}", "PYFL9060", "one job", "statement set")]
    [InlineData("2.2", $"{Insert}.wait()", "PYFL9061", "wait()", "IS_LOCAL")]
    [InlineData("1.20", $"{Insert}.get_job_client().get_job_status()", "PYFL9061", "status")]
    [InlineData(
        "1.20",
        "list(t.execute_sql('SELECT n FROM s').collect())",
        "PYFL9061",
        "collect()"
    )]
    [InlineData(
        "1.20",
        "t.execute_sql('CREATE TABLE x (value INT)')",
        "PYFL9007",
        "value",
        "reserved",
        "backticks"
    )]
    [InlineData(
        "1.20",
        "t.execute_sql('INSERT INTO o SELECT n, n FROM s')",
        "PYFL9007",
        "Different number of columns"
    )]
    [InlineData(
        "1.20",
        "t.execute_sql(\"INSERT INTO o SELECT n FROM s /*+ OPTIONS('rate'='1') */\")",
        "PYFL9007",
        "Unsupported options",
        "rate"
    )]
    [InlineData(
        "1.20",
        "open('application_properties.json')",
        "PYFL9007",
        "/etc/flink/application_properties.json"
    )]
    public async Task What_the_service_would_refuse_is_told_at_its_line(
        string flink,
        string line,
        string code,
        params string[] words
    )
    {
        using var app = new VerifiedProject(cache, flink).With("main.py", Tables + line);
        var stale = app.Project.Write("bin/app.graph.html", "of an earlier job");

        await app.VerifyAsync();

        app.Has(Problems.All().Single(problem => problem.Code == code), "main.py:6", words);
        Assert.Single(app.Log.Reported);
        Assert.False(File.Exists(stale));
    }

    [Fact]
    public async Task A_script_with_no_job_fails_and_every_module_is_compiled()
    {
        using var app = new VerifiedProject(cache)
            .With("main.py", "def later():\n    import lazy\n")
            .With("lazy.py", "x = 1\nreturn x\n")
            .With("old.py", "\n\nx = = 1\n");

        await app.VerifyAsync();

        app.Has(Problems.NothingSubmitted, "main.py:0", "no job", "execute()");
        Assert.Equal(
            ["lazy.py:2 Error", "old.py:3 Warning"],
            app.Log.Reported.Where(each => each.Code == Problems.ModuleDoesNotCompile.Code)
                .Select(each =>
                    $"{Path.GetFileName(each.Location!.File)}:{each.Location.Line} {each.Severity}"
                )
                .Order()
        );
    }

    [Fact]
    public async Task A_function_that_holds_a_lock_is_told_where_to_make_it()
    {
        using var app = new VerifiedProject(cache).With(
            "main.py",
            Stream
                + """
                import threading
                class Guarded(MapFunction):
                    def __init__(self): self.guard = threading.Lock()
                    def map(self, value): return value
                numbers.map(Guarded()).print()
                """
        );

        await app.VerifyAsync();

        app.Has(Problems.ScriptFailed, "main.py:8", "pickle", "__init__", "open()");
    }

    [Fact]
    public async Task Functions_are_loaded_where_only_a_workers_files_are()
    {
        using var app = new VerifiedProject(cache)
            .With("rates.json", "{}")
            .With(
                "setup_once.py",
                """
                import os
                MODE = os.environ["SET_BY_THE_SCRIPT"]
                def tagged(n): return MODE
                """
            )
            .With(
                "main.py",
                Stream
                    + """
                    import os, pathlib
                    from pyflink.common import Encoder
                    from pyflink.datastream.connectors.file_system import FileSink
                    os.environ["SET_BY_THE_SCRIPT"] = "1"
                    import setup_once
                    RATES = pathlib.Path(__file__).with_name("rates.json")
                    numbers.map(setup_once.tagged).print()
                    numbers.map(lambda n: RATES.read_text()).print()
                    untyped = numbers.map(lambda n: os.path.dirname(__file__))
                    untyped.sink_to(FileSink.for_row_format("out", Encoder.simple_string_encoder()).build())
                    env.execute()
                    """
            );

        await app.VerifyAsync();

        app.Has(Problems.FunctionCannotLoad, "setup_once.py:2", "KeyError", "numbers.map");
        app.Has(Problems.FunctionUsesScriptPath, "main.py:11", "'rates.json'", "dep/");
        app.Has(Problems.FunctionUsesScriptPath, "main.py:12", "'__file__'");
        app.Has(Problems.SinkGetsPickles, "main.py:13", "output_type", "pickled", "sink");
        Assert.Equal(4, app.Log.Reported.Count);
    }

    [Fact]
    public async Task A_module_that_stops_every_worker_is_found_in_a_zip_that_we_did_not_build()
    {
        using var app = new VerifiedProject(cache);
        const string Script = Stream + "numbers.map(lambda n: n).print()\nenv.execute()";
        app.Project.Write("bin/app.zip", TestZip.Of(("main.py", Script), ("dep/secrets.py", "")));

        await app.VerifyAsync();

        app.Log.Has(Problems.WorkerCannotStart, "ImportError", "standard library");
    }

    [Fact]
    public async Task A_run_as_the_service_gives_rows_under_the_same_rules()
    {
        using var app = new VerifiedProject(cache).With(
            "main.py",
            Tables
                + """
                import os
                assert "IS_LOCAL" not in os.environ
                assert os.path.exists("/etc/flink/application_properties.json")
                t.create_temporary_function("seven", udf(lambda n: 7, result_type="INT"))
                t.execute_sql("INSERT INTO o SELECT seven(n) FROM s")
                """
        );
        Assert.Equal(0, await app.RunAsServiceAsync());
        Assert.Equal(
            2,
            app.Output.Split('\n').Count(row => row.EndsWith("+I[7]", StringComparison.Ordinal))
        );

        app.Project.Write("main.py", Tables + Insert + ".wait()");
        Assert.NotEqual(0, await app.RunAsServiceAsync());
        app.Has(Problems.JobClientRefused, "main.py:6");
    }
}
