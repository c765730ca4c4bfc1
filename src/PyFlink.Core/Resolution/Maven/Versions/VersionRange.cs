namespace PyFlink.Core.Resolution.Maven.Versions;

/// <summary>A union of intervals, such as <c>[1.0,2.0)</c>, <c>(,1.1),(1.1,)</c>, <c>[1.5]</c> or <c>[1.2.*]</c>.</summary>
internal sealed class VersionRange
{
    private readonly List<Interval> _intervals = [];

    private VersionRange(string text) => Text = text;

    public string Text { get; }

    /// <summary>The one version of a range such as <c>[1.5]</c>, which needs no list of versions.</summary>
    public string? Only =>
        _intervals is [{ Lower: { } lower, Upper: { } upper, HasLower: true, HasUpper: true }]
        && MavenVersion.Compare(lower, upper) == 0
            ? lower.Text
            : null;

    /// <returns>Null for a plain version, which is only a preference.</returns>
    public static VersionRange? Parse(string text, Location? location = null)
    {
        if (text is not ['[' or '(', ..])
        {
            return null;
        }

        var range = new VersionRange(text);
        for (var rest = text.AsSpan(); !rest.IsEmpty; )
        {
            var length = rest.IndexOfAny(']', ')') + 1;
            range._intervals.Add(
                (
                    length > 0 && rest[0] is '[' or '('
                        ? ParseInterval(rest[..length].ToString())
                        : null
                )
                    ?? throw Problems.InvalidCoordinates.Exception(
                        location,
                        $"'{text}' is not a version range.",
                        "Write it as [1.0,2.0), [1.5,) or [1.5], with the lower version first."
                    )
            );
            rest = rest[length..].TrimStart().TrimStart(',').TrimStart();
        }

        return range;
    }

    public bool Contains(MavenVersion version) =>
        _intervals.Exists(interval =>
            (
                interval.Lower is null
                || MavenVersion.Compare(version, interval.Lower) >= (interval.HasLower ? 0 : 1)
            )
            && (
                interval.Upper is null
                || MavenVersion.Compare(interval.Upper, version) >= (interval.HasUpper ? 0 : 1)
            )
        );

    public override string ToString() => Text;

    private static Interval? ParseInterval(string text)
    {
        static MavenVersion? Bound(string bound) => bound.Length == 0 ? null : new(bound);

        var (hasLower, hasUpper) = (text[0] == '[', text[^1] == ']');
        var interval = text[1..^1].Split(',', StringSplitOptions.TrimEntries) switch
        {
            [_] when !hasLower || !hasUpper => null,
            [[.. var prefix, '.', '*']] => new Interval(
                new(prefix + ".min"),
                true,
                new(prefix + ".max"),
                true
            ),
            [var only] => new(new(only), true, new(only), true),
            [var lower, var upper] => new(Bound(lower), hasLower, Bound(upper), hasUpper),
            _ => null,
        };
        return
            interval is { Lower: { } low, Upper: { } high } && MavenVersion.Compare(low, high) > 0
            ? null
            : interval;
    }

    private sealed record Interval(
        MavenVersion? Lower,
        bool HasLower,
        MavenVersion? Upper,
        bool HasUpper
    );
}
