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

    /// <summary>As Linux names it: x86_64, aarch64, i686, ppc64le. Only an ELF file has one.</summary>
    public string? Processor { get; init; }

    public bool NeedsMusl { get; init; }

    /// <summary>The newest glibc whose symbols it needs, or null for none.</summary>
    public Version? Glibc { get; init; }

    /// <summary>Null for a file that no system would load: data, a script, a class file or an unlinked object.</summary>
    public static NativeBinary? Read(PackedFile file)
    {
        var bytes = new FileStart(file);
        return bytes.At(0, 8) switch
        {
            [0x7F, (byte)'E', (byte)'L', (byte)'F', ..] => ElfFile.Read(bytes),
            [0xCE or 0xCF, 0xFA, 0xED, 0xFE, ..] or [0xFE, 0xED, 0xFA, 0xCE or 0xCF, ..] => new(
                MacOS
            ),

            // A universal binary shares its magic with class files, whose version, in place of this count, is at least 45.
            [0xCA, 0xFE, 0xBA, 0xBE or 0xBF, 0, 0, 0, > 0 and < 45] => new(MacOS),
            [(byte)'M', (byte)'Z', ..]
                when bytes.At(0x3C, 4) is { Length: 4 } pointer
                    && bytes.At(ReadUInt32LittleEndian(pointer), 4).SequenceEqual("PE\0\0"u8) =>
                new(Windows),
            _ => null,
        };
    }
}
