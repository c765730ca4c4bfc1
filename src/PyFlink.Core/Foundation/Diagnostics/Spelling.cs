namespace PyFlink.Core.Foundation.Diagnostics;

/// <summary>Finds the name that a misspelled one was meant to be.</summary>
internal static class Spelling
{
    /// <summary>Up to three candidates that <paramref name="typed"/> may be a slip for, nearest first.</summary>
    public static IReadOnlyList<string> Nearest(string typed, IEnumerable<string> candidates)
    {
        var wanted = typed.ToLowerInvariant();
        return
        [
            .. candidates
                .Distinct()
                .Select(candidate => (candidate, lower: candidate.ToLowerInvariant()))
                .Select(pair =>
                    (pair.candidate, pair.lower, distance: Distance(wanted, pair.lower))
                )
                .Where(match =>
                    match.distance <= Math.Max(2, wanted.Length / 3) || Overlap(wanted, match.lower)
                )
                .OrderBy(match => match.distance)
                .Take(3)
                .Select(match => match.candidate),
        ];
    }

    /// <summary>Whether one name is so like another that it must be a slip for it. Case is ignored.</summary>
    public static bool IsSlip(string typed, string meant)
    {
        if (Math.Abs(typed.Length - meant.Length) > 2)
        {
            return false;
        }

        // A short name may differ by one letter, or by letters that have changed places.
        var (a, b) = (typed.ToLowerInvariant(), meant.ToLowerInvariant());
        return Distance(a, b) is var distance
            && (
                distance <= 1
                || (distance == 2 && (b.Length >= 7 || a.Order().SequenceEqual(b.Order())))
            );
    }

    private static bool Overlap(string a, string b) =>
        Math.Min(a.Length, b.Length) >= 3
        && (a.Contains(b, StringComparison.Ordinal) || b.Contains(a, StringComparison.Ordinal));

    private static int Distance(string a, string b)
    {
        var row = Enumerable.Range(0, b.Length + 1).ToArray();
        for (var i = 1; i <= a.Length; i++)
        {
            var diagonal = row[0];
            row[0] = i;
            for (var j = 1; j <= b.Length; j++)
            {
                var substituted = diagonal + (a[i - 1] == b[j - 1] ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(substituted, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[b.Length];
    }
}
