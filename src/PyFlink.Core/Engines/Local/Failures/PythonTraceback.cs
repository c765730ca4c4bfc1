using System.Globalization;
using System.Text.RegularExpressions;

namespace PyFlink.Core.Engines.Local.Failures;

/// <param name="Code">The line's text, or empty.</param>
internal sealed record PythonFrame(string File, int Line, string Function, string Code);

/// <summary>A traceback as Python prints it.</summary>
/// <param name="Frames">The outermost first.</param>
/// <param name="Exception">Its type and message, with any Java stack trace that it holds.</param>
internal sealed partial record PythonTraceback(IReadOnlyList<PythonFrame> Frames, string Exception)
{
    public const string CrashHeading = "Fatal Python error: ";

    /// <summary>Whether the next one was raised <c>from</c> it.</summary>
    public bool IsCause { get; private init; }

    /// <summary>Each traceback in a text, in order.</summary>
    public static List<PythonTraceback> FindAll(string text)
    {
        var tracebacks = new List<PythonTraceback>();
        var lines = new Queue<string>(text.Split('\n'));
        while (lines.TryPeek(out var line))
        {
            if (Frame().IsMatch(line))
            {
                var traceback = new PythonTraceback(ReadFrames(lines), ReadException(lines));
                var isCause = lines
                    .FirstOrDefault()
                    ?.StartsWith("The above", StringComparison.Ordinal);
                tracebacks.Add(traceback with { IsCause = isCause == true });
            }
            else
            {
                lines.Dequeue();
            }
        }

        return tracebacks;
    }

    /// <summary>
    /// What faulthandler wrote: the signal, then each thread from its innermost frame.
    /// </summary>
    public static PythonTraceback OfCrash(string report)
    {
        var lines = report.Split(CrashHeading, 2)[^1].Split('\n');
        var thread = lines.SkipWhile(line => line.Split(' ')[0] is not ("Current" or "Stack"));
        var frames = ReadFrames(new(thread.Skip(1)));
        frames.Reverse();
        return new(frames, lines[0]);
    }

    private static List<PythonFrame> ReadFrames(Queue<string> lines)
    {
        var frames = new List<PythonFrame>();
        while (lines.TryPeek(out var line) && line.StartsWith("  ", StringComparison.Ordinal))
        {
            if (Frame().Match(lines.Dequeue()) is { Success: true } frame)
            {
                var number = int.Parse(frame.Groups["line"].Value, CultureInfo.InvariantCulture);
                frames.Add(
                    new(frame.Groups["file"].Value, number, frame.Groups["function"].Value, "")
                );
            }
            else if (
                frames is [.., { Code: "" } last]
                && line.StartsWith("    ", StringComparison.Ordinal)
            )
            {
                frames[^1] = last with { Code = line.Trim() };
            }
        }

        return frames;
    }

    private static string ReadException(Queue<string> lines)
    {
        var exception = new List<string>();
        while (lines.TryPeek(out var line) && !NextTraceback().IsMatch(line))
        {
            exception.Add(lines.Dequeue());
        }

        return string.Join('\n', exception).Trim();
    }

    [GeneratedRegex(
        """^  File "(?<file>.+)", line (?<line>[0-9]{1,9})(?:,? in (?<function>.+))?$"""
    )]
    private static partial Regex Frame();

    [GeneratedRegex(
        """^(Traceback \(most|During handling of the above|The above exception was|  File ")"""
    )]
    private static partial Regex NextTraceback();
}
