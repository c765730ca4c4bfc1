using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace PyFlink.EndToEnd.Tests.Running;

[Collection(Engines.Collection)]
public sealed class RunTests(PackedSdk sdk)
{
    [Fact]
    public async Task A_script_gets_its_arguments_properties_and_jar_and_its_async_job_is_waited_for()
    {
        using var workspace = new Workspace(sdk, "my äpp #1")
            .Use(RealEngine.Flink1)
            .WriteProject(
                items: """<RuntimeProperty Group="Input" Include="factor" Value="3" />"""
            );

        // Flink's own script for workers cannot start an interpreter in such a folder.
        var python = Directory.CreateSymbolicLink(
            workspace.Root["John Doe"],
            RealEngine.Flink1.Folder
        );
        workspace.Variables["LocalPython"] = Path.Combine(python.FullName, "bin", "python");
        workspace.Write(
            "main.py",
            Jobs.Stream(
                """
                import json, os, sys
                print(sys.argv[1:], os.environ["STAGE"], os.listdir("."))
                path = "application_properties.json" if os.environ.get("IS_LOCAL") else "/etc/flink/application_properties.json"
                groups = {g["PropertyGroupId"]: g["PropertyMap"] for g in json.load(open(path))}
                factor = int(groups["Input"]["factor"])
                if os.environ.get("IS_LOCAL"):
                    env.add_jars(f"file://{os.path.dirname(__file__)}/target/pyflink-dependencies.jar")
                env.from_collection([1, 2], Types.INT()).map(lambda n: n * factor, Types.INT()).print()
                env.execute_async()
                """
            )
        );

        var result = await workspace
            .Dotnet("run", "-e", "STAGE=test", "--", "--day", "a b;$é")
            .RunAsync(Cancellation);

        Assert.True(result.ExitCode == 0, result.Errors);
        Assert.EndsWith(
            "['--day', 'a b;$é'] test ['application_properties.json']\n3\n6\n",
            result.Output
        );
        Assert.Contains("FLINK-37505", result.Errors);
        Assert.Matches(@"web UI is at http://127\.0\.0\.1:\d+", result.Errors);
    }

    [Fact]
    public async Task A_failure_in_a_note_is_shown_at_its_paragraph_and_in_whole_on_request()
    {
        using var workspace = new Workspace(sdk)
            .Use(RealEngine.Flink1)
            .WriteProject(items: """<StudioNote Include="note.zpln" />""");
        workspace.Write(
            "note.zpln",
            TestNote.Of(
                "%flink.ssql\nCREATE TABLE b (x INT) WITH ('connector' = 'print');",
                "%flink.ssql\nINSERT INTO b\nSELECT y FROM (VALUES (1)) AS a(x);"
            )
        );

        var brief = await workspace.Dotnet("run").RunAsync(Cancellation);
        var whole = await workspace.Flink("run", "--no-build", "--verbose").RunAsync(Cancellation);

        Assert.Equal((31, 31), (brief.ExitCode, whole.ExitCode));
        Assert.Matches(
            $@"note\.zpln\(\d+(,\d+)?\): error {Problems.ScriptFailed.Code}: In paragraph 2, line 3: .*'y' not found",
            brief.Errors
        );
        Assert.DoesNotContain("\tat ", brief.Output + brief.Errors);
        Assert.Contains("\tat org.apache.flink", whole.Errors);
    }

    [Fact]
    public async Task A_watch_replaces_an_endless_job_on_the_same_Flink_and_outlives_a_failed_build()
    {
        var port = FreePort.Find().ToString(CultureInfo.InvariantCulture);
        var workspace = new Workspace(sdk)
            .Use(RealEngine.Flink2)
            .WriteProject("<FlinkVersion>2.2</FlinkVersion>");
        await using var watch = new Watch(workspace, "--web-port", port);
        static string Endless(int row) =>
            Jobs.Table(
                $"""
                t.execute_sql("CREATE TABLE ticks (n INT) WITH ('connector' = 'datagen', 'rows-per-second' = '10')")
                t.execute_sql("INSERT INTO console SELECT {row} FROM ticks")
                """
            );

        var first = await watch.RunUntilAsync(Endless(1), round => round.Output.Contains("+I[1]"));
        var second = await watch.RunUntilAsync(Endless(2), round =>
            round.Output.Count(row => row == "+I[2]") > 3
        );

        Assert.Contains($"Flink's web UI is at http://127.0.0.1:{port}/", first.Errors);
        Assert.Contains("Running main.py again.", second.Errors);
        Assert.DoesNotContain("+I[1]", second.Output.SkipWhile(row => row != "+I[2]"));
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        Assert.Contains(
            "RUNNING",
            await http.GetStringAsync($"http://127.0.0.1:{port}/jobs", Cancellation)
        );
        Assert.Contains(
            "<html",
            await http.GetStringAsync($"http://127.0.0.1:{port}/", Cancellation)
        );

        var broken = await watch.RunAsync(Jobs.Calling("from later import f"));
        Assert.Contains(broken.Errors, line =>
            line.Contains("error PYFL") && line.Contains("later")
        );
        (await watch.RunAsync("def f(n): return n + 40", "later.py")).Printed("+I[41]", "+I[42]");
    }

    [Fact]
    public async Task Without_waiting_and_isolation_jobs_run_together_and_functions_run_in_the_script()
    {
        using var workspace = new Workspace(sdk).Use(RealEngine.Flink1);
        workspace.Write(
            "app.zip",
            TestZip.Of(
                (
                    "main.py",
                    Jobs.Calling(
                        """
                        import os, pathlib, time
                        script = os.getpid()
                        def f(n):
                            while not pathlib.Path("second job started").exists():
                                time.sleep(0.1)
                            return n * int(os.getpid() == script)
                        """
                    )
                        + """

                        t.execute_sql("INSERT INTO console VALUES (3)").wait()
                        pathlib.Path("second job started").touch()
                        """
                )
            )
        );

        var output = await workspace.Flink("run", "--no-wait", "--in-process").SucceedAsync();

        Assert.Equal("+I[3]\n+I[1]\n+I[2]\n", output);
        Assert.Equal(["app.zip"], Directory.GetFiles(workspace.Folder).Select(Path.GetFileName));
    }

    [Theory]
    [InlineData("-TERM")]
    [InlineData("-KILL")]
    public async Task Ending_the_command_ends_Flink_and_the_script(string signal)
    {
        using var workspace = new Workspace(sdk).Use(RealEngine.Flink2);
        workspace.Write(
            "app.zip",
            TestZip.Of(
                (
                    "main.py",
                    """
                    import os, time
                    java = os.getppid()
                    print(os.getpid(), java, open(f"/proc/{java}/stat").read().split()[3])
                    time.sleep(300)
                    """
                )
            )
        );
        workspace.Variables["TMPDIR"] = Directory.CreateDirectory(workspace.Root["tmp"]).FullName;
        await using var run = new RunningProcess(workspace.Flink("run", "--flink-version", "2.2"));
        await run.WaitUntilAsync(() => run.Output.Length > 0);
        var (script, java, command) = run.Output[0].Split(' ') is [var a, var b, var c]
            ? (a, b, c)
            : default;

        await Judges.RunAsync("sh", "-c", $"kill {signal} {command}");

        const string Gone =
            "for try in $(seq 100); do ps -o stat= -p $0 | grep -qv Z || exit 0; sleep 0.1; done; "
            + "exit 1";
        await Judges.RunAsync("sh", "-c", Gone, $"{script},{java}");
    }

    [Fact]
    public async Task A_port_that_is_taken_and_a_Java_that_cannot_start_are_named()
    {
        using var workspace = new Workspace(sdk).Use(RealEngine.Flink2);
        workspace.Write("app.zip", TestZip.Of(("main.py", "")));
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var port = ((IPEndPoint)listener.LocalEndpoint).Port;
        Task<ProcessResult> RunAsync(params string[] more) =>
            workspace.Flink(["run", "--flink-version", "2.2", .. more]).RunAsync(Cancellation);

        var taken = await RunAsync($"--web-port={port}");
        workspace.Variables["JAVA_TOOL_OPTIONS"] = "-Xmx4m";
        var died = await RunAsync();

        Assert.Matches($"error {Problems.WebPortTaken.Code}: .*{port}", taken.Errors);
        Assert.Matches($"(?s)error {Problems.FlinkDied.Code}: .*OutOfMemoryError", died.Errors);
    }
}
