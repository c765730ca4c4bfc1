using System.Text;

namespace PyFlink.Core.Formats.Zip;

/// <summary>Writes the records of APPNOTE 4.3, with Zip64 fields only where a value needs them.</summary>
internal sealed class ZipRecords(OutputBuffer output)
{
    /// <summary>1980-02-01 00:00 in DOS form: a valid time in every zone.</summary>
    private const uint FixedTime = ((2 << 5) | 1) << 16;

    private const int PlainVersion = 20;
    private const int Zip64Version = 45;

    private readonly byte[] _name = new byte[ushort.MaxValue];

    /// <summary>Deflating can add a little, and a streamed entry's header is written before it is known how much.</summary>
    private static bool HasWideSizes(ZipEntry entry) =>
        Math.Max(entry.Size + (entry.Size >> 10), entry.CompressedSize) >= uint.MaxValue;

    public void WriteLocalHeader(ZipEntry entry)
    {
        var wide = HasWideSizes(entry);
        output.Write32(ZipFormat.LocalHeader);
        var name = WriteSharedFields(entry, wide, wide ? 16 : 0);
        output.Write(name);
        WriteZip64Field(entry, wide, wideOffset: false);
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

        output.Write32(ZipFormat.End);
        output.Write32(0);
        output.Write16(Math.Min(entries.Count, ushort.MaxValue));
        output.Write16(Math.Min(entries.Count, ushort.MaxValue));
        output.Write32(Narrow(length));
        output.Write32(Narrow(start));
        output.Write16(0);
    }

    private void WriteCentralHeader(ZipEntry entry)
    {
        const uint DosFolderAttribute = 0x10;
        bool wide = HasWideSizes(entry),
            wideOffset = entry.HeaderOffset >= uint.MaxValue;
        output.Write32(ZipFormat.CentralHeader);
        output.Write16(
            (ZipFormat.MadeByUnix << 8) | (wide || wideOffset ? Zip64Version : PlainVersion)
        );
        var name = WriteSharedFields(entry, wide, (wide ? 16 : 0) + (wideOffset ? 8 : 0));
        output.Write16(0);
        output.Write32(0);
        output.Write32(((uint)entry.UnixMode << 16) | (entry.IsFolder ? DosFolderAttribute : 0));
        output.Write32(Narrow(entry.HeaderOffset));
        output.Write(name);
        WriteZip64Field(entry, wide, wideOffset);
    }

    /// <summary>From "version needed" to "extra field length", which both headers have.</summary>
    /// <returns>The encoded name.</returns>
    private ReadOnlySpan<byte> WriteSharedFields(ZipEntry entry, bool wide, int zip64Length)
    {
        if (!Encoding.UTF8.TryGetBytes(entry.Name, _name, out var nameLength))
        {
            throw Problems.LimitExceeded.Exception(
                null,
                $"The name '{entry.Name[..80]}...' is too long for a zip.",
                "Shorten it."
            );
        }

        output.Write16(zip64Length > 0 ? Zip64Version : PlainVersion);
        output.Write16(ZipFormat.Utf8Flag);
        output.Write16((int)entry.Method);
        output.Write32(FixedTime);
        output.Write32(entry.Crc32);
        output.Write32(wide ? uint.MaxValue : (uint)entry.CompressedSize);
        output.Write32(wide ? uint.MaxValue : (uint)entry.Size);
        output.Write16(nameLength);
        output.Write16(zip64Length > 0 ? zip64Length + 4 : 0);
        return _name.AsSpan(0, nameLength);
    }

    private void WriteZip64Field(ZipEntry entry, bool wide, bool wideOffset)
    {
        if (wide || wideOffset)
        {
            output.Write16(ZipFormat.Zip64ExtraField);
            output.Write16((wide ? 16 : 0) + (wideOffset ? 8 : 0));
        }

        if (wide)
        {
            output.Write64(entry.Size);
            output.Write64(entry.CompressedSize);
        }

        if (wideOffset)
        {
            output.Write64(entry.HeaderOffset);
        }
    }

    private void WriteZip64End(int count, long start, long length)
    {
        output.Write32(ZipFormat.Zip64End);
        output.Write64(ZipFormat.Zip64EndLength - 12);
        output.Write16((ZipFormat.MadeByUnix << 8) | Zip64Version);
        output.Write16(Zip64Version);
        output.Write64(0);
        output.Write64(count);
        output.Write64(count);
        output.Write64(length);
        output.Write64(start);

        output.Write32(ZipFormat.Zip64Locator);
        output.Write32(0);
        output.Write64(start + length);
        output.Write32(1);
    }

    private static uint Narrow(long value) => (uint)Math.Min(value, uint.MaxValue);
}
