using System.Text;

namespace PyFlink.Core.Formats.Native;

/// <summary>Reads an ELF file as the loader does, by its program headers (System V ABI, chapters 4 and 5). Damage reads as zeros.</summary>
internal sealed class ElfFile
{
    private const int Executable = 2,
        SharedObject = 3;
    private const int LoadSegment = 1,
        DynamicSegment = 2;
    private const long NeededTag = 1,
        StringTableTag = 5,
        VersionNeedsTag = 0x6FFFFFFE;
    private const int MaximumDynamicEntries = 4096;

    private readonly FileStart _bytes;
    private readonly bool _wide;
    private readonly bool _bigEndian;
    private readonly List<Segment> _segments = [];

    private ElfFile(FileStart bytes) =>
        (_bytes, _wide, _bigEndian) = (bytes, bytes.At(4, 1) is [2], bytes.At(5, 1) is [2]);

    private int WordSize => _wide ? 8 : 4;

    public static NativeBinary? Read(FileStart bytes)
    {
        var elf = new ElfFile(bytes);
        return elf.Number(16, 2) is Executable or SharedObject ? elf.Describe() : null;
    }

    public long Number(long offset, int size)
    {
        var field = _bytes.At(offset, size);
        long value = 0;
        for (var i = 0; i < size && field.Length == size; i++)
        {
            value = (value << 8) | field[_bigEndian ? i : size - 1 - i];
        }

        return value;
    }

    private NativeBinary Describe()
    {
        var binary = new NativeBinary(SystemName()) { Processor = ProcessorName() };
        ReadSegments();
        if (_segments.Find(segment => segment.Type == DynamicSegment) is not { } dynamic)
        {
            return binary;
        }

        // The dynamic segment lies near the end, and the version table that it points to near the start. Finding the table by its
        // shape saves inflating all that lies between.
        var firstLoaded = _segments.Find(segment => segment.Type == LoadSegment)?.Size ?? 0;
        return
            !_bigEndian
            && GlibcNeeds.Search(this, _bytes, Math.Min(firstLoaded, dynamic.Offset)) is { } glibc
            ? binary with
            {
                Glibc = glibc,
            }
            : FollowDynamicSegment(binary, dynamic);
    }

    private NativeBinary FollowDynamicSegment(NativeBinary binary, Segment dynamic)
    {
        long strings = -1,
            versionNeeds = -1;
        var needed = new List<long>();
        for (
            var i = 0;
            i < MaximumDynamicEntries && Word(dynamic.Offset, 2 * i) is not 0 and var tag;
            i++
        )
        {
            var value = Word(dynamic.Offset, (2 * i) + 1);
            switch (tag)
            {
                case NeededTag:
                    needed.Add(value);
                    break;
                case StringTableTag:
                    strings = OffsetOf(value);
                    break;
                case VersionNeedsTag:
                    versionNeeds = OffsetOf(value);
                    break;
            }
        }

        return binary with
        {
            Glibc = GlibcNeeds.Read(this, versionNeeds),
            NeedsMusl =
                strings >= 0
                && needed.Exists(name =>
                    IsMusl(Encoding.ASCII.GetString(_bytes.At(strings + name, 16)))
                ),
        };
    }

    // Alpine names it libc.musl-<processor>.so.1, and musl's own build plain libc.so. glibc's is libc.so.6.
    private static bool IsMusl(string library) =>
        library.StartsWith("libc.musl", StringComparison.Ordinal)
        || library.StartsWith("libc.so\0", StringComparison.Ordinal)
        || library.StartsWith("ld-musl", StringComparison.Ordinal);

    private void ReadSegments()
    {
        var table = Word(24, 1);
        var (entrySize, count) = (Number(_wide ? 54 : 42, 2), Number(_wide ? 56 : 44, 2));
        for (var i = 0; i < count; i++)
        {
            var at = table + (i * entrySize);
            _segments.Add(
                new(Number(at, 4), Offset: Word(at, 1), Address: Word(at, 2), Size: Word(at, 4))
            );
        }
    }

    private long Word(long start, int index) => Number(start + (index * WordSize), WordSize);

    private long OffsetOf(long address) =>
        _segments.Find(each =>
            each.Type == LoadSegment
            && address >= each.Address
            && address - each.Address < each.Size
        )
            is { } segment
            ? segment.Offset + address - segment.Address
            : -1;

    private string SystemName() =>
        Number(7, 1) switch
        {
            0 or 3 => NativeBinary.Linux,
            2 => "NetBSD",
            6 => "Solaris",
            9 => "FreeBSD",
            12 => "OpenBSD",
            _ => "another system",
        };

    private string ProcessorName() =>
        Number(18, 2) switch
        {
            3 => "i686",
            20 => "ppc",
            21 => _bigEndian ? "ppc64" : "ppc64le",
            22 => "s390x",
            40 => "32-bit ARM",
            62 => _wide ? "x86_64" : "x32",
            183 => "aarch64",
            243 => "riscv64",
            258 => "loongarch64",
            var other => FormattableString.Invariant($"ELF machine {other}"),
        };

    private sealed record Segment(long Type, long Offset, long Address, long Size);
}
