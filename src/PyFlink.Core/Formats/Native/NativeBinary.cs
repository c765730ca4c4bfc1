using PyFlink.Core.Formats.Zip;
using static System.Buffers.Binary.BinaryPrimitives;

namespace PyFlink.Core.Formats.Native;

/// <summary>What a compiled library or program says of the machine that it needs.</summary>
/// <param name="System">Linux, macOS, Windows, FreeBSD and so on.</param>
internal sealed record NativeBinary(string System)
{
    public const string Linux = "Linux";
    public const string MacOS = "macOS";
    public const string Windows = "Windows";

    /// <summary>As Linux names it: x86_64, aarch64, i686. Only an ELF file has one.</summary>
    public string? Processor { get; init; }

    public bool NeedsMusl { get; init; }

    /// <summary>The newest glibc whose symbols it needs, or null for none.</summary>
    public Version? Glibc { get; init; }

    /// <summary>Null for what no system loads: data, a class file or an unlinked object.</summary>
    public static NativeBinary? Read(PackedFile file)
    {
        var bytes = new FileStart(file);
        var start = bytes.At(0, 8);
        if (start.StartsWith("\u007FELF"u8))
        {
            return new ElfFile(bytes).Describe();
        }

        if (IsMachO(start))
        {
            return new(MacOS);
        }

        return start.StartsWith("MZ"u8) && HasPeSignature(bytes) ? new(Windows) : null;
    }

    /// <summary>By the magic numbers of Apple's mach-o/loader.h and mach-o/fat.h.</summary>
    private static bool IsMachO(ReadOnlySpan<byte> start) =>
        start switch
        {
            [0xFE, 0xED, 0xFA, 0xCE or 0xCF, ..] => true, // MH_MAGIC, MH_MAGIC_64
            [0xCE or 0xCF, 0xFA, 0xED, 0xFE, ..] => true, // MH_CIGAM, MH_CIGAM_64

            // FAT_MAGIC or FAT_MAGIC_64, then nfat_arch. Class files share the first, and their
            // version, in place of that count, is at least 45.
            [0xCA, 0xFE, 0xBA, 0xBE or 0xBF, 0, 0, 0, > 0 and < 45] => true,
            _ => false,
        };

    /// <summary>PE Format, "Signature (Image Only)": the MS-DOS header points to it.</summary>
    private static bool HasPeSignature(FileStart bytes)
    {
        const int e_lfanew = 0x3C;
        var pointer = bytes.At(e_lfanew, sizeof(uint));
        return pointer.Length == sizeof(uint)
            && bytes.At(ReadUInt32LittleEndian(pointer), 4).SequenceEqual("PE\0\0"u8);
    }
}
