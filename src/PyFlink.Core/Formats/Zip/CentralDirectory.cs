using System.Buffers;
using System.Text;
using System.Text.Unicode;
using static System.Buffers.Binary.BinaryPrimitives;

namespace PyFlink.Core.Formats.Zip;

/// <summary>Reads the list of entries from the end of an archive (APPNOTE 4.3.12 to 4.3.16).</summary>
internal static class CentralDirectory
{
    public const int MaximumEntries = 2_000_000;
    private const int MaximumBytes = 512 << 20;
    private const int MaximumTail =
        ZipFormat.Zip64EndLength
        + ZipFormat.Zip64LocatorLength
        + ZipFormat.EndLength
        + ushort.MaxValue;

    public static List<ZipEntry> Read(ArchiveFile file)
    {
        // Pooled, since large arrays that are soon dropped cost a build full collections.
        var tailBuffer = ArrayPool<byte>.Shared.Rent(MaximumTail);
        var (start, length, prefix) = Locate(file, tailBuffer);
        ArrayPool<byte>.Shared.Return(tailBuffer);
        if (length > MaximumBytes)
        {
            throw file.TooLarge("a directory of more than 512 MiB");
        }

        var directory = ArrayPool<byte>.Shared.Rent((int)length);
        file.ReadExactly(directory.AsSpan(0, (int)length), start);

        // The end record's count is not used: some writers let it wrap at 65,536.
        var entries = new List<ZipEntry>();
        for (ReadOnlySpan<byte> rest = directory.AsSpan(0, (int)length); !rest.IsEmpty; )
        {
            if (entries.Count == MaximumEntries)
            {
                throw file.TooLarge("more than two million entries");
            }

            entries.Add(ReadHeader(file, ref rest, prefix, start));
        }

        ArrayPool<byte>.Shared.Return(directory);
        return entries;
    }

    public static string DecodeName(ReadOnlySpan<byte> name) =>
        Utf8.IsValid(name)
            ? Encoding.UTF8.GetString(name)
            : CodePagesEncodingProvider.Instance.GetEncoding(437)!.GetString(name);

    /// <summary>A prefix, such as a launcher script, shifts everything; its length is the gap between stated and real offsets.</summary>
    private static (long Start, long Length, long Prefix) Locate(ArchiveFile file, byte[] buffer)
    {
        var tail = buffer.AsSpan(0, (int)Math.Min(file.Length, MaximumTail));
        var tailStart = file.Length - tail.Length;
        file.ReadExactly(tail, tailStart);

        // A comment may hold the signature too, so each candidate is tried from the last.
        for (
            var at = tail.Length - ZipFormat.EndLength + 1;
            at > 0 && (at = tail[..(at + 3)].LastIndexOf("PK\x05\x06"u8)) >= 0;

        )
        {
            var end = tail[at..];
            (long length, long offset, long directoryEnd) = (
                ReadUInt32LittleEndian(end[12..]),
                ReadUInt32LittleEndian(end[16..]),
                tailStart + at
            );
            var zip64At = at - ZipFormat.Zip64LocatorLength - ZipFormat.Zip64EndLength;
            if (
                zip64At >= 0
                && ReadUInt32LittleEndian(tail[zip64At..]) == ZipFormat.Zip64End
                && ReadUInt32LittleEndian(tail[(at - ZipFormat.Zip64LocatorLength)..])
                    == ZipFormat.Zip64Locator
            )
            {
                (length, offset, directoryEnd) = (
                    ReadInt64LittleEndian(tail[(zip64At + 40)..]),
                    ReadInt64LittleEndian(tail[(zip64At + 48)..]),
                    tailStart + zip64At
                );
            }

            var start = directoryEnd - length;
            var isEmptyArchive =
                length == 0 && ReadUInt16LittleEndian(end[10..]) == 0 && tailStart + at == 0;
            if (
                isEmptyArchive
                || (
                    length > 0
                    && start >= 0
                    && offset >= 0
                    && offset <= start
                    && ReadUInt32LittleEndian(file.Read(start, sizeof(uint)))
                        == ZipFormat.CentralHeader
                )
            )
            {
                return ReadUInt16LittleEndian(end[4..]) is 0 or ushort.MaxValue
                    ? (start, length, start - offset)
                    : throw file.Unsupported("it is one part of a split archive");
            }
        }

        throw file.Corrupt(
            file.Length == 0 ? "it is empty"
            : tailStart == 0 && tail.StartsWith("version https://git-lfs"u8)
                ? "it is a Git LFS pointer, whose content was not fetched"
            : "it has no directory at its end, so it is cut short or is another kind of file"
        );
    }

    private static ZipEntry ReadHeader(
        ArchiveFile file,
        ref ReadOnlySpan<byte> rest,
        long prefix,
        long directoryStart
    )
    {
        var header = rest;
        if (
            header.Length < ZipFormat.CentralHeaderLength
            || ReadUInt32LittleEndian(header) != ZipFormat.CentralHeader
        )
        {
            throw file.Corrupt("its directory is damaged");
        }

        int nameLength = ReadUInt16LittleEndian(header[28..]),
            extraLength = ReadUInt16LittleEndian(header[30..]);
        var length =
            ZipFormat.CentralHeaderLength
            + nameLength
            + extraLength
            + ReadUInt16LittleEndian(header[32..]);
        rest =
            length <= header.Length
                ? header[length..]
                : throw file.Corrupt("its directory is cut short");

        var name = DecodeName(header.Slice(ZipFormat.CentralHeaderLength, nameLength));
        var method = (ZipMethod)ReadUInt16LittleEndian(header[10..]);
        if (
            (ReadUInt16LittleEndian(header[8..]) & ZipFormat.EncryptedFlag) != 0
            || method is not (ZipMethod.Stored or ZipMethod.Deflated)
        )
        {
            throw file.Unsupported(
                $"'{name}' is encrypted, or compressed by another method than deflate"
            );
        }

        var extra = header.Slice(ZipFormat.CentralHeaderLength + nameLength, extraLength);
        var zip64 = extra.IsEmpty ? [] : FindZip64Field(extra);
        var size = Widen(ReadUInt32LittleEndian(header[24..]), ref zip64);
        var compressedSize = Widen(ReadUInt32LittleEndian(header[20..]), ref zip64);
        var offset = Widen(ReadUInt32LittleEndian(header[42..]), ref zip64);
        if (
            (size | compressedSize | offset) < 0
            || offset > directoryStart
            || compressedSize > directoryStart - prefix - offset
            || (method == ZipMethod.Stored && size != compressedSize)
        )
        {
            throw file.Corrupt($"the sizes of '{name}' are impossible");
        }

        var mode = header[5] == ZipFormat.MadeByUnix ? ReadUInt16LittleEndian(header[40..]) : 0;
        return new(
            name,
            method,
            ReadUInt32LittleEndian(header[16..]),
            compressedSize,
            size,
            offset + prefix,
            mode
        );
    }

    private static ReadOnlySpan<byte> FindZip64Field(ReadOnlySpan<byte> extra)
    {
        while (extra.Length >= 4)
        {
            var length = Math.Min(ReadUInt16LittleEndian(extra[2..]), extra.Length - 4);
            if (ReadUInt16LittleEndian(extra) == ZipFormat.Zip64ExtraField)
            {
                return extra.Slice(4, length);
            }

            extra = extra[(4 + length)..];
        }

        return [];
    }

    /// <summary>The Zip64 field holds, in order, only those values whose own field is full (APPNOTE 4.5.3).</summary>
    private static long Widen(uint value, ref ReadOnlySpan<byte> zip64)
    {
        if (value != uint.MaxValue || zip64.Length < sizeof(long))
        {
            return value;
        }

        var wide = ReadInt64LittleEndian(zip64);
        zip64 = zip64[sizeof(long)..];
        return wide;
    }
}
