using System.Text.RegularExpressions;
using PyFlink.Core.Model.Projects;

namespace PyFlink.Core.Packaging.Shading;

/// <summary>
/// A pattern of entry names in maven-shade's syntax. <c>*</c> and <c>?</c> stay within a folder, <c>**</c> stands for any
/// folders, a final <c>/</c> means all below, and <c>%regex[...]</c> holds a regular expression.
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

        var glob = (
            text.StartsWith(AntStart, StringComparison.Ordinal) && text.EndsWith(']')
                ? text[AntStart.Length..^1]
                : text
        ).Replace('\\', '/');
        _segments = (glob.EndsWith('/') ? glob + AnyFolders : glob).Split(
            '/',
            StringSplitOptions.RemoveEmptyEntries
        );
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
            var regex = new Regex(
                $@"\A(?:{expression})\z",
                RegexOptions.CultureInvariant,
                TimeSpan.FromSeconds(5)
            );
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

    /// <summary>After a mismatch only the latest <c>**</c> need take one more folder, so no pattern takes exponential time.</summary>
    private bool MatchesSegments(string path)
    {
        int segment = 0,
            afterAny = -1,
            resumeAt = 0;
        for (var at = 0; at <= path.Length; )
        {
            var end = EndOfSegment(path, at);
            if (segment < _segments.Length && _segments[segment] == AnyFolders)
            {
                (afterAny, resumeAt) = (++segment, at);
            }
            else if (
                segment < _segments.Length
                && Wildcard.IsMatch(_segments[segment], path.AsSpan(at..end))
            )
            {
                (segment, at) = (segment + 1, end + 1);
            }
            else if (afterAny >= 0)
            {
                segment = afterAny;
                at = resumeAt = EndOfSegment(path, resumeAt) + 1;
            }
            else
            {
                return false;
            }
        }

        return Array.FindIndex(_segments, segment, rest => rest != AnyFolders) < 0;
    }
}
