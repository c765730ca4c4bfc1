namespace PyFlink.Core.Foundation.Diagnostics;

/// <summary>Puts lists and sizes into the words of a message.</summary>
internal static class Wording
{
    /// <summary>"a", "a or b", "a, b or c".</summary>
    public static string List(IEnumerable<string> words, string conjunction = "and")
    {
        var all = words.ToList();
        return all.Count < 2
            ? string.Concat(all)
            : $"{string.Join(", ", all[..^1])} {conjunction} {all[^1]}";
    }

    public static string FileSize(long bytes) =>
        bytes switch
        {
            < 1 << 10 => FormattableString.Invariant($"{bytes} B"),
            < 1 << 20 => FormattableString.Invariant($"{bytes / 1024.0:0} KiB"),
            < 1 << 30 => FormattableString.Invariant($"{bytes / 1048576.0:0.#} MiB"),
            _ => FormattableString.Invariant($"{bytes / 1073741824.0:0.#} GiB"),
        };
}
