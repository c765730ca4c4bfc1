using System.Globalization;

namespace PyFlink.Core.Formats.Native;

/// <summary>
/// Reads the Verneed and Vernaux records of <c>.gnu.version_r</c> (Linux Standard Base, "Symbol Versioning"). A version is known
/// by the hash in its record, since auditwheel moves the names to the end of the file.
/// </summary>
internal static class GlibcNeeds
{
    private const int RecordSize = 16;
    private const int MaximumRecords = 1024;
    private const int WeakFlag = 2;
    private const int SearchStep = 4096;

    private static readonly Dictionary<long, Version> Releases = HashReleases();

    /// <summary>The newest glibc that the first sound table before <paramref name="end"/> names. For little-endian files.</summary>
    public static Version? Search(ElfFile elf, FileStart bytes, long end)
    {
        for (long start = 0; start < Math.Min(end, bytes.Length); start += SearchStep)
        {
            var window = bytes.At(start, SearchStep + RecordSize);
            for (
                var at = 0;
                at < SearchStep
                    && window[at..].IndexOf((ReadOnlySpan<byte>)[1, 0]) is >= 0 and var skipped;
                at++
            )
            {
                at += skipped;

                // Version 1, a small count, any name, and a short way to the first Vernaux record.
                if (
                    at % 4 == 0
                    && at < SearchStep
                    && start + at < end
                    && window[at..] is [1, 0, > 0, 0, _, _, _, _, var near, _, 0, 0, _, _, 0, 0, ..]
                    && near % RecordSize == 0
                    && Read(elf, start + at) is { } glibc
                )
                {
                    return glibc;
                }
            }
        }

        return null;
    }

    /// <summary>The newest glibc in the table at an offset. Null when it names none, or is no such table.</summary>
    public static Version? Read(ElfFile elf, long table)
    {
        Version? newest = null;
        var records = 0;
        for (var library = table; elf.Number(library, 2) == 1; )
        {
            var version = library + elf.Number(library + 8, 4);
            for (var left = elf.Number(library + 2, 2); left > 0; left--)
            {
                if (++records > MaximumRecords || version - table > MaximumRecords * RecordSize)
                {
                    return null;
                }

                if (
                    Releases.TryGetValue(elf.Number(version, 4), out var release)
                    && (elf.Number(version + 4, 2) & WeakFlag) == 0
                )
                {
                    newest = release > newest ? release : newest;
                }

                version += elf.Number(version + 12, 4);
            }

            var next = elf.Number(library + 12, 4);
            library += next;
            if (next == 0 || library - table > MaximumRecords * RecordSize)
            {
                return next == 0 ? newest : null;
            }
        }

        return null;
    }

    /// <summary>The System V ABI's hash of a symbol or version name.</summary>
    private static long Hash(string name)
    {
        uint hash = 0;
        foreach (var letter in name)
        {
            hash = (hash << 4) + letter;
            hash = (hash ^ ((hash & 0xF0000000) >> 24)) & 0x0FFFFFFF;
        }

        return hash;
    }

    private static Dictionary<long, Version> HashReleases()
    {
        var releases = new Dictionary<long, Version> { [Hash("GLIBC_ABI_DT_RELR")] = new(2, 36) };
        foreach (
            var early in "2.1.1 2.1.2 2.1.3 2.2.1 2.2.2 2.2.3 2.2.4 2.2.5 2.2.6 2.3.2 2.3.3 2.3.4".Split(
                ' '
            )
        )
        {
            releases[Hash("GLIBC_" + early)] = new(early);
        }

        // Two releases a year: this lasts until the 2050s.
        for (var minor = 0; minor < 100; minor++)
        {
            releases[Hash("GLIBC_2." + minor.ToString(CultureInfo.InvariantCulture))] = new(
                2,
                minor
            );
        }

        return releases;
    }
}
