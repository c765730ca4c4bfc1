namespace PyFlink.EndToEnd.Tests.Running;

/// <summary>One warm Flink for all the failures. Each test starts it if no other has.</summary>
public sealed class WarmFlinks(PackedSdk sdk) : IAsyncDisposable
{
    private readonly Dictionary<string, Watch> _watches = [];

    internal Watch this[string version]
    {
        get
        {
            var engine = RealEngine.Flink(version);
            if (!_watches.TryGetValue(version, out var watch))
            {
                var workspace = new Workspace(sdk)
                    .Use(engine)
                    .WriteProject($"<FlinkVersion>{version}</FlinkVersion>");
                workspace.Write(
                    "helpers.py",
                    """
                    import ctypes, os, signal
                    def price(n):
                        return {}[f"item {n}"]
                    def crash(n):
                        return ctypes.string_at(0)
                    def vanish(n):
                        os.kill(os.getpid(), signal.SIGKILL)
                    """
                );
                _watches[version] = watch = new(workspace);
            }

            return watch;
        }
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var watch in _watches.Values)
        {
            await watch.DisposeAsync();
        }
    }
}

[Collection(Engines.Collection)]
public sealed class FailureTests(WarmFlinks flinks) : IClassFixture<WarmFlinks>
{
    private Watch Flink => flinks["1.20"];

    [Fact]
    public async Task An_exception_in_the_script_is_shown_at_the_line_that_raised_it()
    {
        var round = await Flink.RunAsync("import helpers\nprint('so far')\nhelpers.price(7)");

        round.EndsWith(
            Problems.ScriptFailed,
            "helpers.py(3)",
            "KeyError: 'item 7'",
            "main.py\", line 3"
        );
        Assert.Equal(["so far"], round.Output);
    }

    [Fact]
    public async Task An_exception_that_was_raised_from_another_names_both()
    {
        var round = await Flink.RunAsync(
            "try:\n    int('x')\nexcept ValueError as e:\n    raise OSError(4 * 11) from e"
        );

        round.EndsWith(Problems.ScriptFailed, "main.py(4)", "invalid literal", "OSError: 44");
    }

    [Fact]
    public async Task A_syntax_error_is_shown_at_its_line() =>
        (await Flink.RunAsync("x = 1\nx = = 2")).EndsWith(
            Problems.ScriptFailed,
            "main.py(2)",
            "SyntaxError"
        );

    [Fact]
    public async Task An_exit_code_is_named() =>
        (await Flink.RunAsync("raise SystemExit(3)")).EndsWith(
            Problems.ScriptFailed,
            "main.py",
            "code 3"
        );

    [Fact]
    public async Task A_script_that_starts_no_job_is_told_so()
    {
        var round = await Flink.RunAsync(Jobs.Stream("env.from_collection([1]).print()"));

        Assert.Contains(round.Errors, line =>
            line.Contains($"main.py: warning {Problems.NoJobStarted.Code}")
        );
    }

    [Fact]
    public async Task An_endless_query_that_the_script_stops_reading_is_not_waited_for()
    {
        var round = await Flink.RunAsync(
            Jobs.Table(
                """
                t.execute_sql("CREATE TABLE ticks (n INT) WITH ('connector' = 'datagen')")
                import os
                if os.environ.get("IS_LOCAL"):
                    print(next(t.execute_sql("SELECT 7 FROM ticks").collect()))
                """
            )
        );

        round.Printed("<Row(7)>");
    }

    [Theory]
    [InlineData("1.20")]
    [InlineData("2.2")]
    public async Task A_mistake_in_SQL_is_shown_at_its_line_of_the_statement(string version)
    {
        var round = await flinks[version]
            .RunAsync(
                Jobs.Table(
                    """"
                    t.execute_sql("""
                        INSERT INTO console
                        SELECT n + nn
                        FROM (VALUES (1)) AS s(n)
                    """)
                    """"
                )
            );

        round.EndsWith(Problems.ScriptFailed, "main.py(6)", "Column 'nn' not found");
    }

    [Fact]
    public async Task SQL_that_does_not_parse_is_shown_without_all_the_grammar()
    {
        var round = await Flink.RunAsync(Jobs.Table("""t.execute_sql("SELECT 1 FROM FROM x")"""));

        round.EndsWith(Problems.ScriptFailed, "main.py(4)", "near the keyword 'FROM'");
        Assert.DoesNotContain(round.Errors, line => line.Contains("LATERAL"));
    }

    [Theory]
    [InlineData("1.20")]
    [InlineData("2.2")]
    public async Task An_exception_in_a_function_is_shown_after_what_it_printed(string version)
    {
        var round = await flinks[version]
            .RunAsync(
                Jobs.Calling(
                    """
                    import helpers
                    def f(n):
                        print("looking for", n)
                        return helpers.price(n)
                    """
                )
            );

        round.EndsWith(
            Problems.JobFailed,
            "helpers.py(3)",
            "KeyError: 'item 1'",
            "main.py\", line 7"
        );
        Assert.Equal(["looking for 1"], round.Output);
    }

    [Fact]
    public async Task A_crash_in_native_code_is_shown_at_the_line_that_called_it()
    {
        var round = await Flink.RunAsync(Jobs.Calling("from helpers import crash as f"));

        round.EndsWith(Problems.JobFailed, "helpers.py(5)", "Segmentation fault");
    }

    [Fact]
    public async Task A_worker_that_is_killed_is_said_to_be()
    {
        var round = await Flink.RunAsync(Jobs.Calling("from helpers import vanish as f"));

        round.EndsWith(Problems.JobFailed, "main.py(6)", "killed");
    }

    [Theory]
    [InlineData("1.20")]
    [InlineData("2.2")]
    public async Task A_record_that_Java_cannot_read_is_shown_with_its_field(string version)
    {
        var file = flinks[version]
            .Workspace.Root.Write("events.json", """{"n": 1, "seen": "yesterday"}""");

        var round = await flinks[version]
            .RunAsync(
                Jobs.Table(
                    $"""
                    t.execute_sql("CREATE TABLE events (n INT, seen TIMESTAMP(3)) WITH ("
                        "'connector' = 'filesystem', 'path' = '{file}', 'format' = 'json')")
                    t.execute_sql("INSERT INTO console SELECT n FROM events WHERE seen IS NOT NULL")
                    """
                )
            );

        round.EndsWith(
            Problems.JobFailed,
            "main.py(6)",
            "Failed to deserialize JSON",
            "field: seen"
        );
    }

    [Fact]
    public async Task A_job_that_fails_after_its_script_has_ended_is_a_failure()
    {
        var round = await Flink.RunAsync(
            Jobs.Stream(
                """
                env.from_collection([0], Types.INT()).map(lambda n: 1 // n, Types.INT()).print()
                env.execute_async()
                """
            )
        );

        round.EndsWith(Problems.JobFailed, "main.py(4)", "ZeroDivisionError");
    }

    [Fact]
    public async Task A_job_that_restarts_without_end_shows_its_first_failure()
    {
        var script = Jobs.Table(
            """
            t.get_config().set("restart-strategy.type", "fixed-delay")
            t.get_config().set("restart-strategy.fixed-delay.attempts", "100000")
            t.execute_sql("CREATE TABLE words (w STRING) WITH ('connector' = 'datagen')")
            t.execute_sql("INSERT INTO console SELECT CAST('x' || w AS INT) FROM words")
            """
        );

        var round = await Flink.RunUntilAsync(script, round =>
            round.Errors.Any(line => line.Contains("Ctrl+C. The"))
        );

        var warning = Assert.Single(round.Errors, line => line.Contains(Problems.JobRestarts.Code));
        Assert.Matches(@"^main\.py\(7\): warning .* NumberFormatException", warning);
    }
}
