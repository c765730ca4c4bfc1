using System.Diagnostics;
using System.Threading.Channels;

namespace PyFlink.Benchmarks;

/// <summary>
/// A small job with a Python function, beside <c>python main.py</c> on the same engine.
/// </summary>
internal sealed class RunCases(PackedSdk sdk, Race race)
{
    private const string Idle = "Waiting for a file to change";

    public async Task RunAsync(RealEngine engine)
    {
        using var workspace = Declare(engine);

        // The first run notes Flink's classes, and the round that is not counted archives them.
        await workspace.RunAsync("run");
        var edits = 0;
        var ours = new Runner(workspace.Dotnet("run"), () =>
            workspace.Write("main.py", Job(++edits))
        );
        var (run, peer) = await race.RunAsync(ours, Python(workspace, engine));
        Race.Print(
            $"`dotnet run` after an edit, Flink {engine.Version}",
            run.Seconds,
            peer.Seconds,
            "s"
        );
    }

    public async Task VerifyAsync(RealEngine engine)
    {
        using var workspace = Declare(engine);
        await workspace.Flink("verify").SucceedAsync();
        var edits = 0;
        var ours = new Runner(workspace.Flink("verify"), () =>
            workspace.Write("main.py", Job(++edits))
        );
        var (verify, peer) = await race.RunAsync(ours, Python(workspace, engine));
        Race.Print(
            $"`dotnet flink verify` after an edit, Flink {engine.Version}",
            verify.Seconds,
            peer.Seconds,
            "s"
        );
    }

    public async Task WatchAsync(RealEngine engine)
    {
        using var workspace = Declare(engine);
        using var end = new CancellationTokenSource();
        var lines = Channel.CreateUnbounded<string>();
        void Note(string line) => lines.Writer.TryWrite(line);
        async Task WaitForAsync(string text) =>
            await lines
                .Reader.ReadAllAsync(end.Token)
                .FirstAsync(line => line.StartsWith(text, StringComparison.Ordinal));

        var watch = workspace.Flink("run", "--watch").RunAsync(Note, Note, end.Token);
        await WaitForAsync(Idle);
        var factor = 1;
        async Task<Measurement> SaveAsync()
        {
            var clock = Stopwatch.StartNew();
            workspace.Write("main.py", Job(++factor));
            await WaitForAsync($"+I[{3 * factor}]");
            var seconds = clock.Elapsed.TotalSeconds;
            await WaitForAsync(Idle);
            return new(seconds, 0, 0);
        }

        var (save, peer) = await race.AlternateAsync(SaveAsync, Python(workspace, engine));
        Race.Print(
            $"From a save to the last row, Flink {engine.Version}",
            save.Seconds,
            peer.Seconds,
            "s"
        );
        await end.CancelAsync();
        await ((Task)watch).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static string Job(int factor) =>
        $"""
            import os
            from pyflink.table import DataTypes, EnvironmentSettings, TableEnvironment
            from pyflink.table.udf import udf

            t = TableEnvironment.create(EnvironmentSettings.in_streaming_mode())
            t.create_temporary_function("scaled", udf(lambda n: n * {factor}, result_type=DataTypes.INT()))
            t.execute_sql("CREATE TABLE console (n INT) WITH ('connector' = 'print')")
            job = t.execute_sql("INSERT INTO console SELECT scaled(n) FROM (VALUES 1, 2, 3) AS s(n)")
            if "IS_LOCAL" in os.environ:
                job.wait()
            """;

    private static Runner Python(Workspace workspace, RealEngine engine)
    {
        var path = $"{Path.GetDirectoryName(engine.Python)}:{workspace.Variables["PATH"]}";
        return new(
            new ChildProcess(workspace.Dotnet().Machine, engine.Python, ["main.py"])
            {
                WorkingFolder = workspace.Folder,
                Variables = new Dictionary<string, string?>
                {
                    ["PATH"] = path,
                    ["IS_LOCAL"] = "true",
                },
            }
        );
    }

    private Workspace Declare(RealEngine engine)
    {
        var workspace = new Workspace(sdk)
            .Use(engine)
            .WriteProject($"<FlinkVersion>{engine.Version}</FlinkVersion>");
        workspace.Write("main.py", Job(1));
        return workspace;
    }
}
