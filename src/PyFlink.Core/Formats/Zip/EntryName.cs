namespace PyFlink.Core.Formats.Zip;

internal static class EntryName
{
    /// <summary>Whether the name unpacks inside its folder, on every system.</summary>
    public static bool IsSafe(ReadOnlySpan<char> name)
    {
        var isRooted = name is ['/' or '\\', ..];
        var hasDrive = name is [_, ':', ..] && char.IsAsciiLetter(name[0]);
        if (name.IsEmpty || isRooted || hasDrive || name.Contains('\0'))
        {
            return false;
        }

        if (name.Contains("..", StringComparison.Ordinal))
        {
            foreach (var segment in name.SplitAny('/', '\\'))
            {
                // Windows drops the spaces at the end of a name.
                if (name[segment].TrimEnd(' ') is "..")
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>The name itself, if it is safe.</summary>
    public static string Checked(string name, string archivePath) =>
        IsSafe(name)
            ? name
            : throw Problems.UnsafeEntryName.Exception(
                new Location(archivePath),
                $"The entry '{name}' would be unpacked outside the archive's folder.",
                "Do not use this archive: get a sound copy from its publisher."
            );
}
