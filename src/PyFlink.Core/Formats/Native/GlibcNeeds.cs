using System.Globalization;
using static PyFlink.Core.Formats.Native.ElfFormat;

namespace PyFlink.Core.Formats.Native;

/// <summary>
/// Reads the Verneed and Vernaux records of <c>.gnu.version_r</c> (Linux Standard Base, "Symbol
/// Versioning"). A version is known by the hash in its record, since auditwheel moves the names to
/// the end of the file.
/// </summary>
internal static class GlibcNeeds
{
    private const int MaximumRecords = 1024;
    private const int MaximumTableSize = MaximumRecords * VerneedSize;
    private const int SearchStep = 4096;
    private const string ThreePartReleases =
        "2.1.1 2.1.2 2.1.3 2.2.1 2.2.2 2.2.3 2.2.4 2.2.5 2.2.6 2.3.2 2.3.3 2.3.4";

    private static readonly Dictionary<long, Version> Releases = HashReleases();

    /// <summary>
    /// The newest glibc that the first sound table before <paramref name="end"/> names. For
    /// little-endian files.
    /// </summary>
    public static Version? Search(ElfFile elf, FileStart bytes, long end)
    {
        ReadOnlySpan<byte> version = [VER_NEED_CURRENT, 0];
        for (long start = 0; start < Math.Min(end, bytes.Length); start += SearchStep)
        {
            var window = bytes.At(start, SearchStep + VerneedSize);
            for (var at = 0; at < SearchStep; at++)
            {
                var skipped = window[at..].IndexOf(version);
                at += skipped;
                if (skipped < 0 || at >= SearchStep || start + at >= end)
                {
                    break;
                }

                var isCandidate = at % 4 == 0 && LooksLikeVerneed(window[at..]);
                if (isCandidate && Read(elf, start + at) is { } glibc)
                {
                    return glibc;
                }
            }
        }

        return null;
    }

    /// <summary>The newest glibc in a table. Null when it names none, or is unsound.</summary>
    public static Version? Read(ElfFile elf, long table)
    {
        Version? newest = null;
        var records = 0;
        var verneed = table;
        while (verneed - table <= MaximumTableSize)
        {
            if (elf.Read(verneed, vn_version) != VER_NEED_CURRENT)
            {
                return null;
            }

            var vernaux = verneed + elf.Read(verneed, vn_aux);
            for (var left = elf.Read(verneed, vn_cnt); left > 0; left--)
            {
                if (++records > MaximumRecords || vernaux - table > MaximumTableSize)
                {
                    return null;
                }

                var release = Releases.GetValueOrDefault(elf.Read(vernaux, vna_hash));
                if (release > newest && (elf.Read(vernaux, vna_flags) & VER_FLG_WEAK) == 0)
                {
                    newest = release;
                }

                vernaux += elf.Read(vernaux, vna_next);
            }

            var next = elf.Read(verneed, vn_next);
            if (next == 0)
            {
                return newest;
            }

            verneed += next;
        }

        return null;
    }

    /// <summary>vn_version 1, a small vn_cnt, any vn_file, a short vn_aux and vn_next.</summary>
    private static bool LooksLikeVerneed(ReadOnlySpan<byte> bytes) =>
        bytes is [1, 0, > 0, 0, _, _, _, _, var aux, _, 0, 0, _, _, 0, 0, ..]
        && aux % VerneedSize == 0;

    /// <summary>System V ABI, chapter 5, "Hash Table".</summary>
    private static long ElfHash(string name)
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
        var releases = new Dictionary<long, Version>();
        releases[ElfHash("GLIBC_ABI_DT_RELR")] = new(2, 36);
        foreach (var release in ThreePartReleases.Split(' '))
        {
            releases[ElfHash("GLIBC_" + release)] = new(release);
        }

        // Two releases a year: this lasts until the 2050s.
        for (var minor = 0; minor < 100; minor++)
        {
            var name = "GLIBC_2." + minor.ToString(CultureInfo.InvariantCulture);
            releases[ElfHash(name)] = new(2, minor);
        }

        return releases;
    }
}
