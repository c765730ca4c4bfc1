using System.Buffers;
using static System.Buffers.Binary.BinaryPrimitives;
using static PyFlink.Core.Formats.Zip.ZipFormat;

namespace PyFlink.Core.Formats.Zip;

/// <summary>Where the end records put the central directory (APPNOTE 4.3.14 to 4.3.16).</summary>
internal sealed record DirectoryPlace(long Start, long StatedStart, long Length)
{
    private const int Zip64RecordsLength = Zip64EndRecord.FixedLength + Zip64Locator.FixedLength;
    private const int MaximumComment = ushort.MaxValue;
    private const int MaximumTail = Zip64RecordsLength + EndRecord.FixedLength + MaximumComment;

    /// <summary>A prefix, such as a launcher script, shifts every offset that is stated.</summary>
    public long PrefixLength => Start - StatedStart;

    public static DirectoryPlace Find(ArchiveFile file)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(MaximumTail);
        var tail = buffer.AsSpan(0, (int)Math.Min(file.Length, MaximumTail));
        file.ReadExactly(tail, file.Length - tail.Length);
        var place = Search(file, tail) ?? throw file.Corrupt(WhyNotFound(file, tail));
        ArrayPool<byte>.Shared.Return(buffer);
        return place;
    }

    /// <summary>A comment may hold the signature too, so each is tried, from the last.</summary>
    private static DirectoryPlace? Search(ArchiveFile file, ReadOnlySpan<byte> tail)
    {
        var signature = "PK\x05\x06"u8;
        for (var at = tail.Length - EndRecord.FixedLength; at >= 0; at--)
        {
            at = tail[..(at + signature.Length)].LastIndexOf(signature);
            if (at >= 0 && ReadEndRecord(file, tail, at) is { } place)
            {
                var disk = ReadUInt16LittleEndian(tail[(at + EndRecord.DiskNumber)..]);
                return disk is 0 or ushort.MaxValue
                    ? place
                    : throw file.Unsupported("it is one part of a split archive");
            }
        }

        return null;
    }

    /// <summary>Null unless a directory lies where the record says.</summary>
    private static DirectoryPlace? ReadEndRecord(ArchiveFile file, ReadOnlySpan<byte> tail, int at)
    {
        var record = tail[at..];
        long length = ReadUInt32LittleEndian(record[EndRecord.DirectorySize..]);
        long statedStart = ReadUInt32LittleEndian(record[EndRecord.DirectoryOffset..]);
        var end = file.Length - record.Length;
        if (at >= Zip64RecordsLength && AreZip64Records(tail[(at - Zip64RecordsLength)..]))
        {
            var zip64 = tail[(at - Zip64RecordsLength)..];
            length = ReadInt64LittleEndian(zip64[Zip64EndRecord.DirectorySize..]);
            statedStart = ReadInt64LittleEndian(zip64[Zip64EndRecord.DirectoryOffset..]);
            end -= Zip64RecordsLength;
        }

        var place = new DirectoryPlace(end - length, statedStart, length);
        var entries = ReadUInt16LittleEndian(record[EndRecord.TotalEntries..]);
        var isEmptyArchive = record.Length == file.Length && length == 0 && entries == 0;
        return isEmptyArchive || place.StartsWithHeader(file) ? place : null;
    }

    private static bool AreZip64Records(ReadOnlySpan<byte> bytes) =>
        ReadUInt32LittleEndian(bytes) == Zip64EndRecord.Signature
        && ReadUInt32LittleEndian(bytes[Zip64EndRecord.FixedLength..]) == Zip64Locator.Signature;

    private static string WhyNotFound(ArchiveFile file, ReadOnlySpan<byte> tail)
    {
        if (file.Length == 0)
        {
            return "it is empty";
        }

        return tail.Length == file.Length && tail.StartsWith("version https://git-lfs"u8)
            ? "it is a Git LFS pointer, whose content was not fetched"
            : "it has no directory at its end, so it is cut short or is another kind of file";
    }

    private bool StartsWithHeader(ArchiveFile file)
    {
        var isInFile = Length > 0 && StatedStart >= 0 && StatedStart <= Start;
        return isInFile
            && ReadUInt32LittleEndian(file.Read(Start, sizeof(uint))) == CentralHeader.Signature;
    }
}
