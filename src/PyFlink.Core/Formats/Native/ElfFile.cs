using static PyFlink.Core.Formats.Native.ElfFormat;

namespace PyFlink.Core.Formats.Native;

/// <summary>Reads an ELF file as the loader does, by its segments. Damage reads as zeros.</summary>
internal sealed class ElfFile(FileStart bytes)
{
    private const int MaximumDynamicEntries = 4096;

    private readonly bool _is64Bit = bytes.At(EI_CLASS, 1) is [ELFCLASS64];
    private readonly bool _isBigEndian = bytes.At(EI_DATA, 1) is [ELFDATA2MSB];
    private readonly List<Segment> _segments = [];

    /// <summary>Null unless it is a program or a shared library.</summary>
    public NativeBinary? Describe()
    {
        if (Read(0, e_type) is not (ET_EXEC or ET_DYN))
        {
            return null;
        }

        var binary = new NativeBinary(SystemName()) { Processor = ProcessorName() };
        ReadProgramHeaders();
        var dynamic = _segments.Find(segment => segment.Type == PT_DYNAMIC);
        if (dynamic is null)
        {
            return binary;
        }

        // The dynamic segment lies near the end, and the version table that it points to near the
        // start. Finding the table by its shape saves inflating all that lies between.
        var firstLoadSize = _segments.Find(segment => segment.Type == PT_LOAD)?.Size ?? 0;
        var searchEnd = Math.Min(firstLoadSize, dynamic.Offset);
        var glibc = _isBigEndian ? null : GlibcNeeds.Search(this, bytes, searchEnd);
        return glibc is null ? ReadDynamicSection(binary, dynamic) : binary with { Glibc = glibc };
    }

    /// <summary>A field of the record at the offset <paramref name="record"/>.</summary>
    public long Read(long record, ElfField field)
    {
        var size = _is64Bit ? field.Size64 : field.Size32;
        var digits = bytes.At(record + (_is64Bit ? field.Offset64 : field.Offset32), size);
        long value = 0;
        for (var i = 0; i < size && digits.Length == size; i++)
        {
            value = (value << 8) | digits[_isBigEndian ? i : size - 1 - i];
        }

        return value;
    }

    private void ReadProgramHeaders()
    {
        var header = Read(0, e_phoff);
        var headerSize = Read(0, e_phentsize);
        for (var left = Read(0, e_phnum); left > 0; left--)
        {
            var type = Read(header, p_type);
            var size = Read(header, p_filesz);
            _segments.Add(new(type, Read(header, p_offset), Read(header, p_vaddr), size));
            header += headerSize;
        }
    }

    private NativeBinary ReadDynamicSection(NativeBinary binary, Segment dynamic)
    {
        long stringTable = -1;
        long versionTable = -1;
        var needed = new List<long>();
        var entry = dynamic.Offset;
        for (var i = 0; i < MaximumDynamicEntries && Read(entry, d_tag) != DT_NULL; i++)
        {
            var value = Read(entry, d_val);
            switch (Read(entry, d_tag))
            {
                case DT_NEEDED:
                    needed.Add(value);
                    break;
                case DT_STRTAB:
                    stringTable = OffsetOf(value);
                    break;
                case DT_VERNEED:
                    versionTable = OffsetOf(value);
                    break;
            }

            entry += _is64Bit ? Elf64DynSize : Elf32DynSize;
        }

        return binary with
        {
            Glibc = GlibcNeeds.Read(this, versionTable),
            NeedsMusl = stringTable >= 0 && needed.Exists(name => IsMusl(stringTable + name)),
        };
    }

    // Alpine names it libc.musl-<processor>.so.1, and musl's own build plain libc.so. glibc's is
    // libc.so.6.
    private bool IsMusl(long nameOffset)
    {
        var name = bytes.At(nameOffset, 16);
        return name.StartsWith("libc.musl"u8)
            || name.StartsWith("libc.so\0"u8)
            || name.StartsWith("ld-musl"u8);
    }

    /// <summary>Where a virtual address lies in the file, or -1.</summary>
    private long OffsetOf(long address)
    {
        var segment = _segments.Find(each => each.Type == PT_LOAD && each.Holds(address));
        return segment is null ? -1 : segment.Offset + address - segment.Address;
    }

    private string SystemName() =>
        bytes.At(EI_OSABI, 1) switch
        {
            [0 or 3] => NativeBinary.Linux, // ELFOSABI_NONE, ELFOSABI_GNU
            [2] => "NetBSD",
            [6] => "Solaris",
            [9] => "FreeBSD",
            [12] => "OpenBSD",
            _ => "another system",
        };

    private string ProcessorName() =>
        Read(0, e_machine) switch
        {
            3 => "i686", // EM_386
            20 => "ppc", // EM_PPC
            21 => _isBigEndian ? "ppc64" : "ppc64le", // EM_PPC64
            22 => "s390x", // EM_S390
            40 => "32-bit ARM", // EM_ARM
            62 => _is64Bit ? "x86_64" : "x32", // EM_X86_64
            183 => "aarch64", // EM_AARCH64
            243 => "riscv64", // EM_RISCV
            258 => "loongarch64", // EM_LOONGARCH
            var other => FormattableString.Invariant($"ELF machine {other}"),
        };

    private sealed record Segment(long Type, long Offset, long Address, long Size)
    {
        public bool Holds(long address) => address >= Address && address - Address < Size;
    }
}
