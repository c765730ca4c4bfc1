namespace PyFlink.Core.Resolution.Maven.Versions;

/// <summary>A union of intervals, such as <c>[1,2)</c>, <c>(,1),(1,)</c> or <c>[1.*]</c>.</summary>
internal sealed class VersionRange
{
    private readonly List<Interval> _intervals = [];

    private VersionRange(string text) => Text = text;

    public string Text { get; }

    /// <summary>The one version of a range such as <c>[1.5]</c>, which needs no metadata.</summary>
    public string? Only => _intervals is [{ IsPoint: true } point] ? point.Lower!.Text : null;

    /// <returns>Null for a plain version, which is only a preference.</returns>
    public static VersionRange? Parse(string text, Location? location = null)
    {
        if (text is not ['[' or '(', ..])
        {
            return null;
        }

        var range = new VersionRange(text);
        var rest = text.AsSpan();
        while (!rest.IsEmpty)
        {
            var length = rest.IndexOfAny(']', ')') + 1;
            var interval = ParseInterval(rest[..length].ToString())
                ?? throw Problems.InvalidCoordinates.Exception(
                    location,
                    $"'{text}' is not a version range.",
                    "Write it as [1.0,2.0), [1.5,) or [1.5], with the lower version first."
                );
            range._intervals.Add(interval);
            rest = rest[length..].TrimStart().TrimStart(',').TrimStart();
        }

        return range;
    }

    public bool Contains(MavenVersion version) => _intervals.Exists(each => each.Contains(version));

    public override string ToString() => Text;

    private static Interval? ParseInterval(string text)
    {
        static MavenVersion? Bound(string bound) => bound.Length == 0 ? null : new(bound);
        static Interval Closed(string lower, string upper) =>
            new(new(lower), true, new(upper), true);

        if (text is not ['[' or '(', ..])
        {
            return null;
        }

        var lowerInclusive = text[0] == '[';
        var upperInclusive = text[^1] == ']';
        var interval = text[1..^1].Split(',', StringSplitOptions.TrimEntries) switch
        {
            [_] when !lowerInclusive || !upperInclusive => null,
            [[.. var prefix, '.', '*']] => Closed(prefix + ".min", prefix + ".max"),
            [var only] => Closed(only, only),
            [var low, var high] => new(Bound(low), lowerInclusive, Bound(high), upperInclusive),
            _ => null,
        };
        return interval?.Order > 0 ? null : interval;
    }

    private sealed record Interval(
        MavenVersion? Lower,
        bool LowerInclusive,
        MavenVersion? Upper,
        bool UpperInclusive
    )
    {
        /// <summary>How the lower bound compares with the upper.</summary>
        public int Order => Compare(Lower, Upper);

        public bool IsPoint => LowerInclusive && UpperInclusive && Order == 0;

        public bool Contains(MavenVersion version) =>
            Precedes(Lower, version, LowerInclusive) && Precedes(version, Upper, UpperInclusive);

        private static bool Precedes(MavenVersion? low, MavenVersion? high, bool orEquals) =>
            orEquals ? Compare(low, high) <= 0 : Compare(low, high) < 0;

        /// <summary>A missing bound is always in order.</summary>
        private static int Compare(MavenVersion? low, MavenVersion? high) =>
            low is null || high is null ? -1 : MavenVersion.Compare(low, high);
    }
}
