using System.Buffers;
using System.Text;
using System.Text.Unicode;
using static System.Buffers.Binary.BinaryPrimitives;
using static PyFlink.Core.Formats.Zip.ZipFormat;

namespace PyFlink.Core.Formats.Zip;

/// <summary>Reads the list of entries from the end of an archive (APPNOTE 4.3.12).</summary>
internal static class CentralDirectory
{
    private const int MaximumEntries = 2_000_000;
    private const int MaximumBytes = 512 << 20;

    public static List<ZipEntry> Read(ArchiveFile file)
    {
        var place = DirectoryPlace.Find(file);
        if (place.Length > MaximumBytes)
        {
            throw file.TooLarge("a directory of more than 512 MiB");
        }

        // Pooled, since large arrays that are soon dropped cost a build full collections.
        var buffer = ArrayPool<byte>.Shared.Rent((int)place.Length);
        var rest = buffer.AsSpan(0, (int)place.Length);
        file.ReadExactly(rest, place.Start);

        // The end record's count is not used: some writers let it wrap at 65,536.
        var entries = new List<ZipEntry>();
        while (!rest.IsEmpty)
        {
            if (entries.Count == MaximumEntries)
            {
                throw file.TooLarge("more than two million entries");
            }

            entries.Add(ReadHeader(file, place, rest, out var headerLength));
            rest = rest[headerLength..];
        }

        ArrayPool<byte>.Shared.Return(buffer);
        return entries;
    }

    private static ZipEntry ReadHeader(
        ArchiveFile file,
        DirectoryPlace place,
        ReadOnlySpan<byte> header,
        out int length
    )
    {
        const int NameStart = CentralHeader.FixedLength;
        if (header.Length < NameStart || ReadUInt32LittleEndian(header) != CentralHeader.Signature)
        {
            throw file.Corrupt("its directory is damaged");
        }

        var nameLength = ReadUInt16LittleEndian(header[CentralHeader.FileNameLength..]);
        var extraLength = ReadUInt16LittleEndian(header[CentralHeader.ExtraFieldLength..]);
        var commentLength = ReadUInt16LittleEndian(header[CentralHeader.FileCommentLength..]);
        length = NameStart + nameLength + extraLength + commentLength;
        if (length > header.Length)
        {
            throw file.Corrupt("its directory is cut short");
        }

        var name = DecodeName(header.Slice(NameStart, nameLength));
        var flags = ReadUInt16LittleEndian(header[CentralHeader.GeneralPurposeFlag..]);
        var method = (ZipMethod)ReadUInt16LittleEndian(header[CentralHeader.CompressionMethod..]);
        if ((flags & EncryptedFlag) != 0 || method is not (ZipMethod.Stored or ZipMethod.Deflated))
        {
            var reason = $"'{name}' is encrypted, or compressed by another method than deflate";
            throw file.Unsupported(reason);
        }

        var extra = header.Slice(NameStart + nameLength, extraLength);
        var zip64 = extra.IsEmpty ? [] : FindZip64Data(extra);
        var size = ReadWide(header[CentralHeader.UncompressedSize..], ref zip64);
        var compressedSize = ReadWide(header[CentralHeader.CompressedSize..], ref zip64);
        var offset = ReadWide(header[CentralHeader.LocalHeaderOffset..], ref zip64);
        var isNegative = size < 0 || compressedSize < 0 || offset < 0;
        var overruns = offset > place.Start || compressedSize > place.StatedStart - offset;
        if (isNegative || overruns || (method == ZipMethod.Stored && size != compressedSize))
        {
            throw file.Corrupt($"the sizes of '{name}' are impossible");
        }

        // 4.4.15: Unix keeps its mode in the upper half of the external attributes.
        var host = header[CentralHeader.VersionMadeBy + 1];
        var attributes = ReadUInt32LittleEndian(header[CentralHeader.ExternalFileAttributes..]);
        var mode = host == UnixHost ? (int)(attributes >> 16) : 0;
        var crc32 = ReadUInt32LittleEndian(header[CentralHeader.Crc32..]);
        return new(name, method, crc32, compressedSize, size, offset + place.PrefixLength, mode);
    }

    /// <summary>Appendix D: a name is in UTF-8 or in IBM code page 437.</summary>
    private static string DecodeName(ReadOnlySpan<byte> name) =>
        Utf8.IsValid(name)
            ? Encoding.UTF8.GetString(name)
            : CodePagesEncodingProvider.Instance.GetEncoding(437)!.GetString(name);

    private static ReadOnlySpan<byte> FindZip64Data(ReadOnlySpan<byte> extra)
    {
        while (extra.Length >= ExtraField.FixedLength)
        {
            var data = extra[ExtraField.FixedLength..];
            var size = Math.Min(ReadUInt16LittleEndian(extra[ExtraField.DataSize..]), data.Length);
            if (ReadUInt16LittleEndian(extra) == ExtraField.Zip64HeaderId)
            {
                return data[..size];
            }

            extra = data[size..];
        }

        return [];
    }

    /// <summary>4.5.3: the Zip64 data holds, in order, the values whose field is full.</summary>
    private static long ReadWide(ReadOnlySpan<byte> field, ref ReadOnlySpan<byte> zip64)
    {
        var value = ReadUInt32LittleEndian(field);
        if (value != uint.MaxValue || zip64.Length < sizeof(long))
        {
            return value;
        }

        var wide = ReadInt64LittleEndian(zip64);
        zip64 = zip64[sizeof(long)..];
        return wide;
    }
}
