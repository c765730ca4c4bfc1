using System.Text.RegularExpressions;

namespace PyFlink.Core.Engines.Local.Failures;

/// <summary>
/// What is worth reading of a stack trace: the root exception, and the user's lines.
/// </summary>
/// <param name="Root">The type and message of the exception that began it.</param>
/// <param name="Context">What the exceptions around it add, the nearest first.</param>
/// <param name="Frames">The outermost first.</param>
internal sealed partial record Failure(
    string Root,
    IReadOnlyList<string> Context,
    IReadOnlyList<UserFrame> Frames
)
{
    private const int RootLines = 10;
    private const int ContextLines = 3;
    private const int FrameCount = 4;
    private const int LineWidth = 400;

    /// <summary>Whether a Python function raised it, and not Java.</summary>
    public bool IsPython { get; init; }

    public string Headline => Clip(Root.Split('\n')[0]);

    public bool Mentions(string words) =>
        Context.Prepend(Root).Any(text => text.Contains(words, StringComparison.Ordinal));

    /// <param name="trace">Python's, Java's, or one inside the other.</param>
    /// <param name="sql">The statement that Flink refused, or empty.</param>
    public static Failure Read(string trace, SourcePaths sources, string sql = "")
    {
        if (trace.Contains(PythonTraceback.CrashHeading, StringComparison.Ordinal))
        {
            return OfCrash(trace, sources);
        }

        var tracebacks = PythonTraceback.FindAll(trace);
        if (tracebacks is not [.., var last])
        {
            return OfJava(JavaThrowable.Chain(trace), sources) ?? new(trace.Trim(), [], []);
        }

        var frames = tracebacks.Select(each => each.Frames).LastOrDefault(HasUserFrame, []);
        bool HasUserFrame(IReadOnlyList<PythonFrame> some) =>
            some.Any(frame => sources.Find(frame) is not null);

        if (
            JavaException().IsMatch(last.Exception)
            && OfJava(JavaThrowable.Chain(last.Exception), sources) is { } java
        )
        {
            if (SqlPosition().Match(last.Exception) is { Success: true } position)
            {
                var line = int.Parse(position.Groups[1].Value, null);
                frames = [.. frames.Select(frame => sources.WithinSql(frame, sql, line))];
            }

            return java with
            {
                Frames = [.. UserFrames(frames, sources), .. java.Frames],
            };
        }

        // An exception that was merely being handled is no cause.
        var causes = tracebacks.SkipLast(1).Reverse().TakeWhile(each => each.IsCause).Reverse();

        // A worker's traceback is followed by the Java frames of the exception that carried it.
        var chain = causes
            .Append(last)
            .Select(each => each.Exception.Split("\n\tat ")[0].Trim())
            .ToList();
        return new(chain[0], chain[1..], UserFrames(frames, sources)) { IsPython = true };
    }

    /// <summary>For a script that chose to end.</summary>
    public static Diagnostic OfExit(string script, int exitCode) =>
        Problems.ScriptFailed.At(
            new(script),
            $"The script exited with code {exitCode}.",
            "Its own output may say why."
        );

    private static Failure OfCrash(string report, SourcePaths sources)
    {
        var crash = PythonTraceback.OfCrash(report);
        var place =
            crash.Frames is [.., var last] && sources.Find(last) is null
                ? $", in {last.Function} of {last.File}"
                : "";
        var root = $"Python crashed in native code: {crash.Exception}{place}.";
        return new(root, [], UserFrames(crash.Frames, sources)) { IsPython = true };
    }

    public static List<UserFrame> UserFrames(
        IEnumerable<PythonFrame> frames,
        SourcePaths sources
    ) => [.. frames.Select(sources.Find).OfType<UserFrame>().Distinct()];

    /// <summary>The failure in at most 25 lines, at the innermost line of the user's.</summary>
    /// <param name="lead">The start of a sentence, such as "The job failed".</param>
    public Diagnostic ToDiagnostic(Problem problem, string lead, string fix)
    {
        var root = Lines(Root, RootLines);
        List<string> lines = [$"{lead}: {root[0]}", .. root.Skip(1).Select(line => "    " + line)];
        lines.AddRange(
            Context.Take(ContextLines).Select(each => "  This led to " + Clip(each.Split('\n')[0]))
        );
        if (Frames is not [{ Code: "" }])
        {
            lines.AddRange(Frames.TakeLast(FrameCount).SelectMany(Describe));
        }

        var cause = lines is [var only] ? only.TrimEnd('.') + "." : string.Join('\n', lines);
        var diagnostic = problem.At(null, cause, fix);
        return Frames is [.., var innermost] ? innermost.Origin.Place(diagnostic) : diagnostic;
    }

    private static Failure? OfJava(List<JavaThrowable> chain, SourcePaths sources)
    {
        if (chain is not [.., var root])
        {
            return null;
        }

        var context = new List<string>();
        var said = new List<string> { root.Message };
        foreach (
            var outer in Enumerable
                .Reverse(chain)
                .Skip(1)
                .Where(each => !Wrapper().IsMatch(each.Type))
        )
        {
            // An exception often quotes its cause.
            var news = said.Where(text => text.Length > 0)
                .Reverse()
                .Aggregate(outer.Message, (message, text) => message.Replace(text, ""));
            news = QuotedType().Replace(news, "").Trim(' ', ':', '\n');
            said.Add(outer.Message);
            if (news.Length > 0 && !Plumbing().IsMatch(news))
            {
                context.Add($"{outer.Type}: {news}");
            }
        }

        var frame = Enumerable
            .Reverse(chain)
            .SelectMany(each => each.Frames)
            .Select(sources.FindJava)
            .FirstOrDefault(found => found is not null);

        // The SQL parser goes on to list every word of its grammar.
        var reason = root.ToString().Split("\nWas expecting one of:")[0];
        if (root is { Message: "", Frames: [var thrower, ..] })
        {
            reason += $" in {thrower.Split('(')[0]}";
        }

        return new(reason, [.. context.Distinct()], frame is null ? [] : [frame]);
    }

    private static IEnumerable<string> Describe(UserFrame frame)
    {
        var (location, description) = frame.Origin;
        var place = description is ""
            ? $"File \"{location.File}\", line {location.Line}"
            : $"In {description}";
        yield return frame.Function is "" ? $"  {place}" : $"  {place}, in {frame.Function}";
        if (frame.Code.Length > 0)
        {
            yield return "    " + Clip(frame.Code);
        }
    }

    private static List<string> Lines(string text, int count)
    {
        var lines = text.Split(
                '\n',
                StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries
            )
            .Select(Clip)
            .DefaultIfEmpty("no reason was given.")
            .ToList();
        return lines.Count <= count ? lines : [.. lines[..(count - 1)], "..."];
    }

    private static string Clip(string line) =>
        line.Length <= LineWidth ? line : line[..LineWidth] + "...";

    [GeneratedRegex(
        @"\A(py4j\.protocol\.Py4JJavaError|pyflink\.util\.exceptions\.|pyspark\.errors\.)"
    )]
    private static partial Regex JavaException();

    [GeneratedRegex("(?:From|[Aa]t) line ([0-9]{1,6}), column")]
    private static partial Regex SqlPosition();

    /// <summary>Exceptions that only say which thread or layer passed a failure on.</summary>
    [GeneratedRegex(
        "^(Execution|Completion|InvocationTarget|Job|JobExecution|JobInitialization"
            + "|Asynchronous|Timer|ExceptionInChainedOperator|ProgramAbort|ProgramInvocation|Flink)Exception$"
    )]
    private static partial Regex Wrapper();

    [GeneratedRegex(
        "^(SplitFetcher thread|One or more fetchers|Failed to wait job finish|SQL "
            + "(validation|parse) failed.$)"
    )]
    private static partial Regex Plumbing();

    [GeneratedRegex(@"(?:[a-z0-9_]+\.)+[A-Z][\w$]*(?:Exception|Error)(?:: |:?$)")]
    private static partial Regex QuotedType();
}
