namespace PyFlink.Core.Formats.Native;

/// <summary>A field's offset in its record, and its size, in 32-bit and 64-bit files.</summary>
internal readonly record struct ElfField(int Offset32, int Offset64, int Size32, int Size64);

/// <summary>The parts of ELF that we read, under the names of the System V ABI.</summary>
internal static class ElfFormat
{
    // Chapter 4, "ELF Identification": indexes into e_ident, and their values.
    public const int EI_CLASS = 4;
    public const int EI_DATA = 5;
    public const int EI_OSABI = 7;
    public const byte ELFCLASS64 = 2;
    public const byte ELFDATA2MSB = 2;

    // Chapter 4, "ELF Header": Elf_Ehdr.
    public static readonly ElfField e_type = Half(16, 16);
    public static readonly ElfField e_machine = Half(18, 18);
    public static readonly ElfField e_phoff = Address(28, 32);
    public static readonly ElfField e_phentsize = Half(42, 54);
    public static readonly ElfField e_phnum = Half(44, 56);
    public const int ET_EXEC = 2;
    public const int ET_DYN = 3;

    // Chapter 5, "Program Header": Elf_Phdr.
    public static readonly ElfField p_type = Word(0, 0);
    public static readonly ElfField p_offset = Address(4, 8);
    public static readonly ElfField p_vaddr = Address(8, 16);
    public static readonly ElfField p_filesz = Address(16, 32);
    public const int PT_LOAD = 1;
    public const int PT_DYNAMIC = 2;

    // Chapter 5, "Dynamic Section": Elf_Dyn.
    public static readonly ElfField d_tag = Address(0, 0);
    public static readonly ElfField d_val = Address(4, 8);
    public const int Elf32DynSize = 8;
    public const int Elf64DynSize = 16;
    public const long DT_NULL = 0;
    public const long DT_NEEDED = 1;
    public const long DT_STRTAB = 5;
    public const long DT_VERNEED = 0x6FFFFFFE;

    // Linux Standard Base Core, "Version Requirements": Elf_Verneed and Elf_Vernaux.
    public static readonly ElfField vn_version = Half(0, 0);
    public static readonly ElfField vn_cnt = Half(2, 2);
    public static readonly ElfField vn_aux = Word(8, 8);
    public static readonly ElfField vn_next = Word(12, 12);
    public static readonly ElfField vna_hash = Word(0, 0);
    public static readonly ElfField vna_flags = Half(4, 4);
    public static readonly ElfField vna_next = Word(12, 12);
    public const int VerneedSize = 16;
    public const int VER_NEED_CURRENT = 1;
    public const int VER_FLG_WEAK = 2;

    private static ElfField Half(int offset32, int offset64) => new(offset32, offset64, 2, 2);

    private static ElfField Word(int offset32, int offset64) => new(offset32, offset64, 4, 4);

    private static ElfField Address(int offset32, int offset64) => new(offset32, offset64, 4, 8);
}
