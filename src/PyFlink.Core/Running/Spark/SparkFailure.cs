using PyFlink.Core.Diagnostics;

namespace PyFlink.Core.Running.Spark;

/// <summary>Boils a trace down to its root exception, at the user's file and line.</summary>
internal static class SparkFailure
{
    private const int ShownLines = 12;
    private const int ShownColumns = 500;

    /// <param name="original">Gives the user's file for a frame's, or null for other code.</param>
    public static Diagnostic Describe(string trace, Func<string, string?> original, string log)
    {
        var chain = SparkTrace.Parse(trace);

        // Java takes a worker's crash for the effect of a closed socket.
        var root = chain.Find(thrown => thrown.IsCrash)
            ?? chain.FindLast(thrown => !thrown.IsEffect && thrown.Message is not [])
            ?? new() { Message = { "The script failed." } };
        var lines = root.Message.Take(ShownLines).Concat(Effect(chain, root)).Select(Shorten);

        // Java's exceptions have no frame of the user's, so the call that met them is named.
        var frames = chain.Where(thrown => !ReferenceEquals(thrown, root)).Append(root)
            .SelectMany(thrown => thrown.Frames);
        var place = frames.LastOrDefault(frame => original(frame.File) is not null);
        var cause = string.Join("\n  ", lines);
        var seeLog = File.Exists(log) ? $" Spark's log is '{log}'." : "";
        return Problems.SparkJobFailed.At(
            place is null ? null : place with { File = original(place.File)! },
            cause.Contains('\n') || cause.EndsWith('.') ? cause : cause + ".",
            $"For the whole trace, use `dotnet flink run --verbose`.{seeLog}");
    }

    /// <summary>A root such as "Connection refused" says little without what it led to.</summary>
    private static IEnumerable<string> Effect(List<Thrown> chain, Thrown root)
    {
        var effect = root.IsJava
            ? chain.Find(thrown => thrown.IsJava)
            : chain.FindLast(thrown => thrown.IsEffect);
        if (effect?.Message is [var headline, ..]
            && !headline.Contains(root.Message[0], StringComparison.Ordinal))
        {
            yield return $"It led to {headline}";
        }
    }

    private static string Shorten(string line) =>
        line.Length > ShownColumns ? line[..ShownColumns] + "..." : line;
}
