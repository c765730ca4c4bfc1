using System.Globalization;
using System.Text.RegularExpressions;
using PyFlink.Core.Diagnostics;

namespace PyFlink.Core.Running.Spark;

/// <summary>One exception of a trace, Python's or Java's.</summary>
/// <param name="IsEffect">It was raised <c>from</c> the one before it.</param>
/// <param name="IsCrash">Python died in native code.</param>
internal sealed record Thrown(bool IsJava = false, bool IsEffect = false, bool IsCrash = false)
{
    /// <summary>Python's frames, the innermost last.</summary>
    public List<Location> Frames { get; } = [];

    public List<string> Message { get; } = [];
}

/// <summary>
/// Reads what Python prints for a failed Spark script. The driver's exception quotes Java's, and
/// those may quote a worker's, so each is deeper than the one before it.
/// </summary>
internal sealed partial class SparkTrace
{
    private const string Crash = "Fatal Python error: ";

    private readonly List<Thrown> _thrown = [new()];
    private bool _nextIsEffect;
    private bool _isMessageOver;

    private Thrown Current => _thrown[^1];

    public static List<Thrown> Parse(string text)
    {
        var trace = new SparkTrace();
        foreach (var line in text.Split('\n'))
        {
            trace.Read(line.TrimEnd());
        }

        return trace._thrown;
    }

    public static bool IsJavaFrame(string line) => JavaFrame().IsMatch(line);

    private void Read(string line)
    {
        if (line.EndsWith("Traceback (most recent call last):", StringComparison.Ordinal))
        {
            Begin(new(IsEffect: _nextIsEffect));
        }
        else if (line.IndexOf(Crash, StringComparison.Ordinal) is >= 0 and var start)
        {
            Begin(new(IsCrash: true) { Message = { line[start..] } });
            _isMessageOver = true;
        }
        else if (JavaException().Match(line) is { Success: true } java)
        {
            Begin(new(IsJava: true) { Message = { java.Groups["text"].Value } });
        }
        else if (PythonFrame().Match(line) is { Success: true } frame)
        {
            AddFrame(frame);
        }
        else if (IsJavaFrame(line) || Chaining().IsMatch(line))
        {
            _isMessageOver = true;
            _nextIsEffect = line.Contains("the direct cause", StringComparison.Ordinal);
        }
        else if (!_isMessageOver && line.Length > 0 && !IsQuotedSource(line))
        {
            Current.Message.Add(line);
        }
    }

    private bool IsQuotedSource(string line) => Current.Message is [] && line[0] == ' ';

    private void Begin(Thrown thrown)
    {
        _thrown.Add(thrown);
        _nextIsEffect = _isMessageOver = false;
    }

    private void AddFrame(Match frame)
    {
        var line = int.Parse(frame.Groups["line"].Value, CultureInfo.InvariantCulture);

        // The report of a crash lists the innermost frame first.
        var index = Current.IsCrash ? 0 : Current.Frames.Count;
        Current.Frames.Insert(index, new(frame.Groups["file"].Value, line));
    }

    [GeneratedRegex("""^ +File "(?<file>.+)", line (?<line>[0-9]{1,9})""")]
    private static partial Regex PythonFrame();

    [GeneratedRegex(@"^\t+(at \S+\(.*\)|\.\.\. [0-9]+ more)")]
    private static partial Regex JavaFrame();

    /// <summary>Py4J puts a colon before the first.</summary>
    [GeneratedRegex(@"^(Caused by)?: (?<text>[\w$]+(\.[\w$]+)+(:.*)?)$")]
    private static partial Regex JavaException();

    [GeneratedRegex("^(The above exception was the direct cause|During handling of the above)")]
    private static partial Regex Chaining();
}
