using System.Globalization;
using System.Text.RegularExpressions;

namespace PyFlink.Benchmarks;

/// <param name="TaskSeconds">
/// The time in PyFlink.Sdk's tasks, as MSBuild's performance summary gives it.
/// </param>
internal sealed record Measurement(double Seconds, double TaskSeconds, double PeakMebibytes);

/// <summary>A command, and what to do before each run of it, untimed.</summary>
internal sealed record Runner(ChildProcess Command, Action? Prepare = null);

/// <summary>
/// Runs two commands in turn, so that whatever else the machine does falls on both, and takes
/// medians.
/// </summary>
internal sealed partial class Race(int rounds)
{
    // .NET cannot ask for a finished child's peak memory. The figure is that of its largest
    // process.
    private const string Stopwatch = """
        import resource, subprocess, sys, time
        start = time.perf_counter()
        subprocess.run(sys.argv[1:], check=True)
        peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
        print()
        print(time.perf_counter() - start, peak / (2**20 if sys.platform == "darwin" else 2**10))
        """;

    private string? _python;

    public static void Print(string name, double ours, double peer, string unit) =>
        Console.WriteLine(
            $"| {name} | {ours:0.##} {unit} | {peer:0.##} {unit} | {peer / ours:0.00} |"
        );

    public Task<(Measurement Ours, Measurement Peer)> RunAsync(Runner ours, Runner peer) =>
        AlternateAsync(() => MeasureAsync(ours), peer);

    /// <summary>A first round warms the caches and is not counted.</summary>
    public async Task<(Measurement Ours, Measurement Peer)> AlternateAsync(
        Func<Task<Measurement>> ours,
        Runner peer
    )
    {
        List<Measurement> ourRuns = [],
            peerRuns = [];
        for (var round = 0; round <= rounds; round++)
        {
            ourRuns.Add(await ours());
            peerRuns.Add(await MeasureAsync(peer));
        }

        return (Median(ourRuns[1..]), Median(peerRuns[1..]));
    }

    private static Measurement Median(List<Measurement> runs)
    {
        double Of(Func<Measurement, double> figure) =>
            runs.Select(figure).Order().ElementAt(runs.Count / 2);
        return new(
            Of(run => run.Seconds),
            Of(run => run.TaskSeconds),
            Of(run => run.PeakMebibytes)
        );
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^ *(\d+) ms +(\w+) +\d+ calls", RegexOptions.Multiline)]
    private static partial Regex SummaryLine();

    private async Task<Measurement> MeasureAsync(Runner runner)
    {
        _python ??= (
            await Judges.RunAsync("python", "-c", "import sys; print(sys.executable)")
        ).Trim();
        runner.Prepare?.Invoke();
        var command = runner.Command;
        var output = await (
            command with
            {
                Program = _python,
                Arguments = ["-c", Stopwatch, command.Program, .. command.Arguments],
            }
        ).SucceedAsync();

        var ourTasks = Directory
            .GetFiles(Checkout.PathOf("src/PyFlink.Sdk/Tasks"))
            .Select(Path.GetFileNameWithoutExtension)
            .ToHashSet();
        var milliseconds = SummaryLine()
            .Matches(output.Split("Task Performance Summary:")[^1])
            .Where(line => ourTasks.Contains(line.Groups[2].Value))
            .Sum(line => Number(line.Groups[1].Value));
        var figures = output.TrimEnd().Split('\n')[^1].Split(' ');
        return new(Number(figures[0]), milliseconds / 1000, Number(figures[1]));
    }
}
