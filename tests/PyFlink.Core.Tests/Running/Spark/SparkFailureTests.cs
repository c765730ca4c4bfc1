using PyFlink.Core.Diagnostics;
using PyFlink.Core.Running.Spark;

namespace PyFlink.Core.Tests.Running.Spark;

public sealed class SparkFailureTests
{
    private const string Cause = "The above exception was the direct cause of the following one:";
    private const string Context = "During handling of the above exception, another occurred:";

    [Theory]
    [InlineData(Cause, 2, "KeyError: 'zone'\n  It led to ValueError: bad region")]
    [InlineData(Context, 4, "ValueError: bad region.")]
    public void Only_an_explicit_cause_is_the_root(string link, int line, string text)
    {
        var failure = Describe(string.Join('\n',
            Traceback(2, "KeyError: 'zone'"), link, "", Traceback(4, "ValueError: bad region")));

        Assert.Equal((new Location("job.py", line), text), (failure.Location, failure.Cause));
    }

    [Fact]
    public void Javas_root_cause_comes_with_the_exception_that_names_the_server()
    {
        var failure = Describe(Traceback(7, string.Join('\n',
            "py4j.protocol.Py4JJavaError: An error occurred while calling o1.jdbc.",
            ": org.example.SqlException: Cannot reach db:5432",
            "\tat org.example.Driver.connect(Driver.java:1)",
            "Caused by: java.net.ConnectException: Connection refused",
            "\t... 9 more")));

        Assert.Equal(7, failure.Location!.Line);
        Assert.Equal("java.net.ConnectException: Connection refused\n"
            + "  It led to org.example.SqlException: Cannot reach db:5432", failure.Cause);
    }

    [Fact]
    public void A_long_message_is_cut_short()
    {
        var plan = string.Join('\n', Enumerable.Repeat(new string('x', 9_000), 100));

        var lines = Describe(Traceback(1, "AnalysisException: bad\n" + plan)).Text.Split('\n');

        Assert.InRange(lines.Length, 2, 20);
        Assert.All(lines, line => Assert.InRange(line.Length, 1, 600));
    }

    private static string Traceback(int line, string exception) => $"""
        Traceback (most recent call last):
          File "copy.py", line {line}, in main
            work()
          File "library.py", line 99, in work
        {exception}

        """;

    private static Diagnostic Describe(string trace) =>
        SparkFailure.Describe(trace, file => file == "copy.py" ? "job.py" : null, "spark.log");
}
