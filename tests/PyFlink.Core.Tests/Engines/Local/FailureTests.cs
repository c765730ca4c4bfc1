using PyFlink.Core.Engines.Flink.Running;
using PyFlink.Core.Engines.Local.Failures;

namespace PyFlink.Core.Tests.Engines.Local;

public sealed class FailureTests : IDisposable
{
    private const string Cause = "The above exception was the direct cause of the following one:";
    private const string Context = "During handling of the above exception, another occurred:";

    private readonly TestProject _project = new();

    [Theory]
    [InlineData(Cause, "KeyError: 'zone'", "ValueError: bad region")]
    [InlineData(Context, "ValueError: bad region")]
    public void Only_an_explicit_cause_is_the_root(string link, params string[] chain)
    {
        var failure = Read(
            string.Join(
                '\n',
                Traceback(2, "KeyError: 'zone'"),
                link,
                "",
                Traceback(4, "ValueError: bad region")
            )
        );

        Assert.Equal(chain, failure.Context.Prepend(failure.Root));
    }

    [Fact]
    public void Javas_root_cause_comes_with_the_exception_that_names_the_server()
    {
        var failure = Read(
            Traceback(
                7,
                string.Join(
                    '\n',
                    "py4j.protocol.Py4JJavaError: An error occurred while calling o1.jdbc.",
                    ": org.example.SqlException: Cannot reach db:5432",
                    "\tat org.example.Driver.connect(Driver.java:1)",
                    "Caused by: java.net.ConnectException: Connection refused",
                    "\t... 9 more"
                )
            )
        );

        Assert.Equal(
            new Location(_project.Root["app/job.py"], 7),
            Assert.Single(failure.Frames).Origin.Location
        );
        Assert.Equal("ConnectException: Connection refused", failure.Root);
        Assert.Equal(["SqlException: Cannot reach db:5432"], failure.Context);
    }

    [Fact]
    public void A_long_message_is_cut_short()
    {
        var plan = string.Join('\n', Enumerable.Repeat(new string('x', 9_000), 100));

        var lines = Read(Traceback(1, "AnalysisException: bad\n" + plan))
            .ToDiagnostic(Problems.JobFailed, "Oh", "")
            .Text.Split('\n');

        Assert.InRange(lines.Length, 2, 20);
        Assert.All(lines, line => Assert.InRange(line.Length, 1, 600));
    }

    [Theory]
    [InlineData("/run/app/job/main.py", "job/main.py")]
    [InlineData(
        "/tmp/pyflink/0f8fad5b-d9cb-469f-a165-70867728950e/7c9e6679-7425-40de-944b-e07fc1f90ae7/main.py",
        "job/main.py"
    )]
    [InlineData("/tmp/python-dist-1/python-files/dep/dep/shared/util.py", "shared/util.py")]
    [InlineData(
        "/venv/site-packages/pyflink/table/main.py",
        "/venv/site-packages/pyflink/table/main.py"
    )]
    public void A_frame_names_the_projects_file_when_it_ran_a_copy(string ran, string shown)
    {
        _project.Write("shared/util.py", "");

        Assert.Equal(
            $"  File \"{_project.Context().Project.FullPath(shown)}\", line 1",
            Sources("job/main.py").Restore($"  File \"{ran}\", line 1")
        );
    }

    [Theory]
    [InlineData("INFO", "/tmp/python-dist-1/python-files/dep/dep/helpers.py:3", "hello", "hello")]
    [InlineData(
        "INFO",
        "PythonWorker",
        "/tmp/python-files/dep/dep/helpers.py:3 two\nlines",
        "two\nlines"
    )]
    [InlineData("WARN", @"C:\Users\A B\Temp\app\main.py:3", "careful", "WARN: careful")]
    [InlineData(
        "INFO",
        "PythonWorker",
        "/venv/apache_beam/runners/worker/statecache.py:214 Creating",
        null
    )]
    [InlineData(
        "INFO",
        "org.apache.flink.runtime.minicluster.MiniCluster",
        "Starting main.py:1",
        null
    )]
    public void Only_what_the_users_code_said_on_a_worker_is_shown(
        string level,
        string logger,
        string message,
        string? shown
    ) => Assert.Equal(shown, WorkerLog.UsersText(new(level, logger, message, "")));

    [Fact]
    public void Any_trace_gives_a_short_diagnostic()
    {
        var sources = Sources();
        string[] samples =
        [
            Traceback(
                2,
                "py4j.protocol.Py4JJavaError: An error occurred while calling o1.x.\n: "
                    + "a.b.CException: At line 1, column 2\n\tat a.B.c(B.java:1)"
            ),
            "Fatal Python error: Aborted\n\nCurrent thread 0x1 (most recent call first):\n  File "
                + "\"/run/app/job.py\", line 1 in f",
        ];

        Fuzz.Text(
            samples,
            text =>
            {
                var diagnostic = Failure
                    .Read(text, sources, "SELECT")
                    .ToDiagnostic(Problems.JobFailed, "Oh", "Fix.");
                Assert.InRange(diagnostic.Text.Split('\n').Length, 1, 25);
            },
            quick: 500,
            thorough: 50_000
        );
    }

    public void Dispose() => _project.Dispose();

    private static string Traceback(int line, string exception) =>
        $"""
            Traceback (most recent call last):
              File "/run/app/job.py", line {line}, in main
                work()
              File "library.py", line 99, in work
            {exception}

            """;

    private FlinkSources Sources(string entry = "job.py")
    {
        _project.Write(entry, "");
        return new(_project.Context().Project, "/run/app", entry);
    }

    private Failure Read(string trace) => Failure.Read(trace, Sources());
}
