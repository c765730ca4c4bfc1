namespace PyFlink.Core.Foundation.Diagnostics;

/// <summary>Finds the name that a misspelled one was meant to be.</summary>
internal static class Spelling
{
    /// <summary>Up to three candidates that a name may be a slip for, nearest first.</summary>
    public static IReadOnlyList<string> Nearest(string typed, IEnumerable<string> candidates)
    {
        var wanted = typed.ToLowerInvariant();
        int DistanceTo(string name) => EditDistance(wanted, name.ToLowerInvariant());
        bool IsNear(string name) =>
            DistanceTo(name) <= Math.Max(2, wanted.Length / 3)
            || Overlap(wanted, name.ToLowerInvariant());

        return [.. candidates.Distinct().Where(IsNear).OrderBy(DistanceTo).Take(3)];
    }

    /// <summary>Whether one name must be a slip for another. Case is ignored.</summary>
    public static bool IsSlip(string typed, string meant)
    {
        if (Math.Abs(typed.Length - meant.Length) > 2)
        {
            return false;
        }

        typed = typed.ToLowerInvariant();
        meant = meant.ToLowerInvariant();
        return EditDistance(typed, meant) switch
        {
            0 or 1 => true,

            // In a short name, only letters that have changed places may count twice.
            2 => meant.Length >= 7 || typed.Order().SequenceEqual(meant.Order()),
            _ => false,
        };
    }

    private static bool Overlap(string a, string b) =>
        Math.Min(a.Length, b.Length) >= 3
        && (a.Contains(b, StringComparison.Ordinal) || b.Contains(a, StringComparison.Ordinal));

    /// <summary>Levenshtein's distance, one row of its table at a time.</summary>
    private static int EditDistance(string a, string b)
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
