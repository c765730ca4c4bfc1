using System.Text.RegularExpressions;
using PyFlink.Core.Model.Projects;

namespace PyFlink.Core.Packaging.Shading;

/// <summary>
/// A pattern of entry names in maven-shade's syntax. <c>*</c> and <c>?</c> stay within a folder,
/// <c>**</c> stands for any folders, a final <c>/</c> means all below, and <c>%regex[...]</c> holds
/// a regular expression.
/// </summary>
internal sealed class PathPattern
{
    private const string RegexStart = "%regex[";
    private const string AntStart = "%ant[";
    private const string AnyFolders = "**";

    private readonly string[] _segments = [];
    private readonly string _fixedStart = "";
    private readonly Func<string, bool>? _regex;

    /// <param name="location">Where the user wrote it.</param>
    public PathPattern(string text, Location? location = null)
    {
        if (IsRegex(text))
        {
            _regex = Compile(text[RegexStart.Length..^1], location);
            return;
        }

        var isAnt = text.StartsWith(AntStart, StringComparison.Ordinal) && text.EndsWith(']');
        var glob = (isAnt ? text[AntStart.Length..^1] : text).Replace('\\', '/');
        var whole = glob.EndsWith('/') ? glob + AnyFolders : glob;
        _segments = whole.Split('/', StringSplitOptions.RemoveEmptyEntries);
        _fixedStart = string.Join('/', _segments).Split('*', '?')[0].TrimEnd('/');
    }

    public static bool IsRegex(string text) =>
        text.StartsWith(RegexStart, StringComparison.Ordinal) && text.EndsWith(']');

    public static PathPattern[] ListOf(Setting setting) =>
        Array.ConvertAll(setting.List(), text => new PathPattern(text, setting.Location));

    public static bool AnyMatches(PathPattern[] patterns, string path)
    {
        foreach (var pattern in patterns)
        {
            if (pattern.IsMatch(path))
            {
                return true;
            }
        }

        return false;
    }

    public bool IsMatch(string path) =>
        _regex?.Invoke(path)
        ?? (path.StartsWith(_fixedStart, StringComparison.Ordinal) && MatchesSegments(path));

    private static Func<string, bool> Compile(string expression, Location? location)
    {
        DiagnosticException Invalid(string reason) =>
            Problems.InvalidSetting.Exception(
                location,
                $"The regular expression '{expression}' {reason}.",
                "Correct it, or use * and ** instead."
            );

        try
        {
            var timeout = TimeSpan.FromSeconds(5);
            var regex = new Regex($@"\A(?:{expression})\z", RegexOptions.CultureInvariant, timeout);
            return path =>
            {
                try
                {
                    return regex.IsMatch(path);
                }
                catch (RegexMatchTimeoutException)
                {
                    throw Invalid($"takes too long on '{path}'");
                }
            };
        }
        catch (RegexParseException exception)
        {
            throw Invalid($"is not valid ({exception.Error})");
        }
    }

    private static int EndOfSegment(string path, int start) =>
        path.IndexOf('/', start) is >= 0 and var slash ? slash : path.Length;

    /// <summary>Only the latest <c>**</c> backtracks, so this is never exponential.</summary>
    private bool MatchesSegments(string path)
    {
        var segment = 0;
        var afterAny = -1;
        var resumeAt = 0;
        var at = 0;
        while (at <= path.Length)
        {
            var end = EndOfSegment(path, at);
            var pattern = segment < _segments.Length ? _segments[segment] : null;
            if (pattern == AnyFolders)
            {
                segment++;
                afterAny = segment;
                resumeAt = at;
            }
            else if (pattern is not null && Wildcard.IsMatch(pattern, path.AsSpan(at..end)))
            {
                segment++;
                at = end + 1;
            }
            else if (afterAny >= 0)
            {
                segment = afterAny;
                resumeAt = EndOfSegment(path, resumeAt) + 1;
                at = resumeAt;
            }
            else
            {
                return false;
            }
        }

        return Array.FindIndex(_segments, segment, rest => rest != AnyFolders) < 0;
    }
}
