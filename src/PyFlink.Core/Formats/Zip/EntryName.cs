namespace PyFlink.Core.Formats.Zip;

internal static class EntryName
{
    /// <summary>Whether the name stays inside the folder that it is unpacked into, on every system.</summary>
    public static bool IsSafe(ReadOnlySpan<char> name)
    {
        if (
            name is [] or ['/' or '\\', ..]
            || (name is [var drive, ':', ..] && char.IsAsciiLetter(drive))
            || name.Contains('\0')
        )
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
