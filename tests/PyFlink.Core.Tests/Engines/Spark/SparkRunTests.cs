using System.Net;
using System.Net.Sockets;
using PyFlink.Core.Tests.Tool;
using static System.IO.SearchOption;

namespace PyFlink.Core.Tests.Engines.Spark;

/// <summary><c>dotnet flink run</c> of an archive that came without its project.</summary>
public sealed class SparkRunTests : IDisposable
{
    /// <summary>Takes two lines.</summary>
    private const string Session = """
        from pyspark.sql import SparkSession, functions as F
        spark = SparkSession.builder.master("local[1]").getOrCreate()

        """;

    private readonly TestTool _tool = new();

    public SparkRunTests()
    {
        _tool.Variables["FetchRuntime"] = "false";
        _tool.Variables["PythonNoIndex"] = "true";
        WriteArchive();
    }

    [Fact]
    public async Task Driver_and_executors_see_the_archive_and_the_console_has_only_their_output()
    {
        const string Info = "python/lib/python3.11/site-packages/fast-2.0.dist-info/";
        WriteArchive(
            ("python/lib/python3.11/site-packages/fast.py", "FOR = 'service'"),
            (Info + "WHEEL", "Tag: cp311-cp311-manylinux2014_s390x"),
            (Info + "RECORD", "fast.py,,")
        );
        var wheel = new TestWheel("fast", "2.0").WithFile("fast.py", "FOR = 'host'");
        wheel.WriteTo(_tool.Folder["wheels"]);
        _tool.Variables["PIP_FIND_LINKS"] = _tool.Folder["wheels"];
        _tool.Variables["FlinkCachePath"] = _tool.Folder["John Döe"];
        var port = FreePort.Find();

        var result = await RunAsync(
            Session
                + $$"""
                import socket, sys, urllib.request, fast, rates
                def look(number):
                    import fast, rates
                    print("on an executor", flush=True)
                    return f"{fast.FOR} {rates.invert(number)}"
                print(fast.FOR, spark.range(2, 3).select(F.udf(look)("id")).first()[0], sys.argv[1:])
                opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
                print(opener.open("http://127.0.0.1:{{port}}/api/v1/version").status)
                """,
            $"-p:WebPort={port}",
            "--",
            "--day",
            "a b"
        );

        Assert.True(result.ExitCode == 0, result.Errors);
        Assert.Equal("host host 0.5 ['--day', 'a b']\n200\n", result.Output);
        var remarks = result.Errors[result.Errors.IndexOf("Running", StringComparison.Ordinal)..];
        var lines = remarks.TrimEnd().Split('\n');
        Assert.Contains($"http://127.0.0.1:{port} ", lines[1]);
        Assert.Equal(["on an executor"], lines[2..]);
        var log = Directory.GetFiles(_tool.Folder["John Döe"], "spark.log", AllDirectories)[0];
        Assert.Contains(log, lines[0]);
        Assert.Contains($"127.0.0.1:{port} for SparkUI", File.ReadAllText(log));
    }

    [Theory]
    [InlineData("spark.sql('SELECT * FROM absent')", "job.py(3)", "TABLE_OR_VIEW_NOT_FOUND")]
    [InlineData(
        "import rates; spark.range(1).select(F.udf(rates.invert)('id')).show()",
        "archive.zip/python/lib/user/rates.py(2)",
        "ZeroDivisionError: division by zero"
    )]
    [InlineData(
        "spark.read.jdbc('jdbc:none:', 't', properties={'driver': 'no.Driver'})",
        "job.py(3)",
        "ClassNotFoundException: no.Driver"
    )]
    [InlineData(
        "import ctypes\ncrash = F.udf(lambda _: ctypes.string_at(0))\n"
            + "spark.range(1).select(crash('id')).show()",
        "job.py(4)",
        "Segmentation fault"
    )]
    [InlineData("spark._jvm.Runtime.getRuntime().halt(7)", "job.py(3)", "ended with exit code 7")]
    public async Task A_failure_ends_with_its_cause_at_the_users_line(
        string statement,
        string place,
        string cause
    )
    {
        var result = await RunAsync(Session + statement);

        var lines = result.Errors.TrimEnd().Split('\n');
        Assert.Equal(1, result.ExitCode);
        Assert.True(
            lines[2].StartsWith($"{place}: error PYFL9007", StringComparison.Ordinal)
                && lines[2].Contains(cause, StringComparison.Ordinal),
            result.Errors
        );
        Assert.InRange(lines.Length, 3, 30);
        Assert.DoesNotContain("\tat ", result.Errors);
    }

    [Theory]
    [InlineData(
        "\nimport beside",
        1,
        "job.py(2): error PYFL9007: The script failed: ModuleNotFoundError"
    )]
    [InlineData("\n\nif:", 1, "job.py(3): error PYFL9007: The script failed: SyntaxError")]
    [InlineData(
        "import os\nos.abort()",
        134,
        "job.py(2): error PYFL9007: The script failed: Python crashed in native code: Aborted"
    )]
    [InlineData("raise SystemExit(3)", 3, "job.py: error PYFL9007: The script exited with code 3.")]
    public async Task A_script_that_fails_before_it_starts_Spark_is_told_why(
        string script,
        int exitCode,
        string message
    )
    {
        _tool.Folder.Write("beside.py", "");

        var result = await RunAsync(script);

        Assert.Equal(exitCode, result.ExitCode);
        Assert.Contains(message, result.Errors);
        Assert.DoesNotContain("Traceback", result.Errors);
    }

    [Fact]
    public async Task Verbose_shows_the_whole_trace_before_the_diagnostic()
    {
        var result = await RunAsync("import rates\nrates.invert(0)", "--verbose");

        Assert.Matches(@"(?s)Traceback.*job\.py"", line 2.*rates\.py\(2\): error", result.Errors);
    }

    [Fact]
    public async Task A_web_port_that_is_taken_is_refused()
    {
        using var holder = new TcpListener(IPAddress.Loopback, 0);
        holder.Start();

        var result = await RunAsync("", $"-p:WebPort={((IPEndPoint)holder.LocalEndpoint).Port}");

        Assert.Contains($"error {Problems.WebPortTaken.Code}", result.Errors);
    }

    [Fact]
    public async Task An_archive_needs_its_version_and_its_script()
    {
        _tool.Folder.Write("job.py", "");

        var bare = await _tool.RunAsync("run", "archive.zip");
        var scriptless = await _tool.RunAsync("run", "archive.zip", "--spark-version", "3.5");

        Assert.Contains("SparkVersion is not set", bare.Errors);
        Assert.Contains($"error {Problems.MissingEntryScript.Code}", scriptless.Errors);
        Assert.Contains("such as job.py", scriptless.Errors);
    }

    public void Dispose() => _tool.Dispose();

    private void WriteArchive(params (string Name, string Text)[] more) =>
        _tool.Folder.Write(
            "archive.zip",
            TestZip.Of([
                ("python/lib/user/rates.py", "def invert(number):\n    return 1 / number"),
                .. more,
            ])
        );

    private Task<ProcessResult> RunAsync(string script, params string[] more)
    {
        RealEngine.Spark.AddTo(_tool.Variables);
        _tool.Folder.Write("job.py", script);
        return _tool.RunAsync([
            "run",
            "archive.zip",
            "--spark-version",
            "3.5.0",
            "--script",
            "job.py",
            .. more,
        ]);
    }
}
