using System.Text;
using static PyFlink.Core.Formats.Zip.ZipFormat;

namespace PyFlink.Core.Formats.Zip;

/// <summary>Writes the records of APPNOTE 4.3, with Zip64 only where it is needed.</summary>
internal sealed class ZipRecords(OutputBuffer output)
{
    /// <summary>4.4.6: 1980-02-01 00:00 in MS-DOS form, a valid time in every zone.</summary>
    private const uint LastModified = ((2 << 5) | 1) << 16;

    // 4.4.3: the version needed to extract.
    private const int DeflateVersion = 20;
    private const int Zip64Version = 45;

    private readonly byte[] _name = new byte[ushort.MaxValue];

    public void WriteLocalHeader(ZipEntry entry)
    {
        var zip64 = new Zip64Fields(HasWideSizes(entry), hasOffset: false);
        output.Write32(LocalHeader.Signature);
        var name = WriteSharedFields(entry, zip64);
        output.Write(name);
        WriteExtraField(entry, zip64);
    }

    public void WriteDirectory(List<ZipEntry> entries)
    {
        var start = output.Position;
        entries.ForEach(WriteCentralHeader);
        var length = output.Position - start;

        // A field that is all ones means "see the Zip64 record", so 65,535 entries already need it.
        if (entries.Count >= ushort.MaxValue || Math.Max(start, length) >= uint.MaxValue)
        {
            WriteZip64End(entries.Count, start, length);
        }

        var count = Math.Min(entries.Count, ushort.MaxValue);
        output.Write32(EndRecord.Signature);
        output.Write32(0); // number of this disk, and of the directory's
        output.Write16(count); // entries on this disk
        output.Write16(count); // total entries
        output.Write32(Narrow(length));
        output.Write32(Narrow(start));
        output.Write16(0); // comment length
    }

    private void WriteCentralHeader(ZipEntry entry)
    {
        const uint DosFolderAttribute = 0x10;
        var zip64 = new Zip64Fields(HasWideSizes(entry), entry.HeaderOffset >= uint.MaxValue);
        var attributes = ((uint)entry.UnixMode << 16) | (entry.IsFolder ? DosFolderAttribute : 0);
        output.Write32(CentralHeader.Signature);
        output.Write16((UnixHost << 8) | zip64.Version); // version made by
        var name = WriteSharedFields(entry, zip64);
        output.Write16(0); // file comment length
        output.Write32(0); // disk number start, and internal file attributes
        output.Write32(attributes); // external file attributes
        output.Write32(Narrow(entry.HeaderOffset));
        output.Write(name);
        WriteExtraField(entry, zip64);
    }

    /// <summary>From "version needed" to "extra field length", which both headers have.</summary>
    /// <returns>The encoded name.</returns>
    private ReadOnlySpan<byte> WriteSharedFields(ZipEntry entry, Zip64Fields zip64)
    {
        if (!Encoding.UTF8.TryGetBytes(entry.Name, _name, out var nameLength))
        {
            var cause = $"The name '{entry.Name[..80]}...' is too long for a zip.";
            throw Problems.LimitExceeded.Exception(null, cause, "Shorten it.");
        }

        output.Write16(zip64.Version);
        output.Write16(Utf8Flag);
        output.Write16((int)entry.Method);
        output.Write32(LastModified);
        output.Write32(entry.Crc32);
        output.Write32(zip64.HasSizes ? uint.MaxValue : (uint)entry.CompressedSize);
        output.Write32(zip64.HasSizes ? uint.MaxValue : (uint)entry.Size);
        output.Write16(nameLength);
        output.Write16(zip64.DataSize > 0 ? ExtraField.FixedLength + zip64.DataSize : 0);
        return _name.AsSpan(0, nameLength);
    }

    private void WriteExtraField(ZipEntry entry, Zip64Fields zip64)
    {
        if (zip64.DataSize > 0)
        {
            output.Write16(ExtraField.Zip64HeaderId);
            output.Write16(zip64.DataSize);
        }

        if (zip64.HasSizes)
        {
            output.Write64(entry.Size);
            output.Write64(entry.CompressedSize);
        }

        if (zip64.HasOffset)
        {
            output.Write64(entry.HeaderOffset);
        }
    }

    private void WriteZip64End(int count, long start, long length)
    {
        output.Write32(Zip64EndRecord.Signature);
        output.Write64(Zip64EndRecord.FixedLength - 12); // 4.3.14.1: the size of what follows
        output.Write16((UnixHost << 8) | Zip64Version); // version made by
        output.Write16(Zip64Version); // version needed to extract
        output.Write64(0); // number of this disk, and of the directory's
        output.Write64(count); // entries on this disk
        output.Write64(count); // total entries
        output.Write64(length);
        output.Write64(start);

        output.Write32(Zip64Locator.Signature);
        output.Write32(0); // number of the disk with the record above
        output.Write64(start + length); // its offset
        output.Write32(1); // total number of disks
    }

    /// <summary>
    /// Deflating can add a little, and a streamed entry's header is written before it is known how
    /// much.
    /// </summary>
    private static bool HasWideSizes(ZipEntry entry) =>
        Math.Max(entry.Size + (entry.Size >> 10), entry.CompressedSize) >= uint.MaxValue;

    private static uint Narrow(long value) => (uint)Math.Min(value, uint.MaxValue);

    /// <summary>4.5.3: which of a header's values move to its Zip64 extra field.</summary>
    private readonly struct Zip64Fields(bool hasSizes, bool hasOffset)
    {
        public readonly bool HasSizes = hasSizes;
        public readonly bool HasOffset = hasOffset;
        public readonly int DataSize = sizeof(long) * ((hasSizes ? 2 : 0) + (hasOffset ? 1 : 0));
        public readonly int Version = hasSizes || hasOffset ? Zip64Version : DeflateVersion;
    }
}
