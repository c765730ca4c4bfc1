using System.Buffers;
using System.IO.Compression;
using System.IO.Hashing;
using static System.Buffers.Binary.BinaryPrimitives;
using static PyFlink.Core.Formats.Zip.ZipFormat;

namespace PyFlink.Core.Formats.Zip;

/// <summary>
/// Reads a zip, jar or wheel. Unlike <see cref="ZipArchive"/> it can hand out an entry's compressed
/// bytes. One reader serves one thread: see <see cref="Fork"/>. Any damage is a coded diagnostic.
/// </summary>
internal sealed class ZipReader : IDisposable
{
    /// <summary>For an entry that is inflated into memory.</summary>
    public const int MaximumEntrySize = 512 << 20;

    /// <summary>For all the entries of an archive that is verified.</summary>
    public const long MaximumTotalSize = 32L << 30;

    private readonly ArchiveFile _file;
    private readonly ReadWindow _window;
    private readonly bool _ownsFile;

    private ZipReader(ArchiveFile file, IReadOnlyList<ZipEntry> entries, bool ownsFile)
    {
        _file = file;
        _window = new(file);
        _ownsFile = ownsFile;
        Entries = entries;
    }

    public string Path => _file.Path;

    /// <summary>In the order of the directory, with folders and any repeated names.</summary>
    public IReadOnlyList<ZipEntry> Entries { get; }

    /// <param name="shownAs">The path for diagnostics, when the file is a temporary copy.</param>
    public static ZipReader Open(
        string path,
        string? shownAs = null,
        FileOptions options = FileOptions.None
    )
    {
        if (!Disk.FileExists(path))
        {
            throw TextFile.Missing(path, null);
        }

        var handle = Disk.OpenHandle(path, options);
        try
        {
            var file = new ArchiveFile(shownAs ?? path, handle, 0, RandomAccess.GetLength(handle));
            return new(file, CentralDirectory.Read(file), ownsFile: true);
        }
        catch
        {
            handle.Dispose();
            throw;
        }
    }

    /// <summary>A reader for another thread. It lasts no longer than this one.</summary>
    public ZipReader Fork() => new(_file, Entries, ownsFile: false);

    /// <summary>An archive inside this one, read in place if it is stored.</summary>
    public ZipReader OpenNested(ZipEntry entry, CancellationToken cancellation)
    {
        var shownAs = $"{Path}/{entry.Name}";
        if (entry.Method == ZipMethod.Stored)
        {
            var start = _file.Start + DataOffset(entry);
            var part = new ArchiveFile(shownAs, _file.Handle, start, entry.Size);
            return new(part, CentralDirectory.Read(part), ownsFile: false);
        }

        var copy = System.IO.Path.GetTempFileName();
        StepInputs.Exempt(copy);
        try
        {
            using (var stream = File.OpenWrite(copy))
            {
                CopyTo(entry, stream, cancellation);
            }

            return Open(copy, shownAs, FileOptions.DeleteOnClose);
        }
        catch
        {
            File.Delete(copy);
            throw;
        }
    }

    /// <summary>The first entry of this name. It is a search through all of them.</summary>
    public ZipEntry? Find(string name) => Entries.FirstOrDefault(entry => entry.Name == name);

    /// <summary>An entry's whole content, checked against its CRC.</summary>
    public byte[] Read(ZipEntry entry)
    {
        var content = GC.AllocateUninitializedArray<byte>(SizeInMemory(entry));
        ReadWhole(entry, content);
        return content;
    }

    /// <summary>As <see cref="Read"/>, into an array to return to the shared pool.</summary>
    public ArraySegment<byte> ReadPooled(ZipEntry entry)
    {
        var size = SizeInMemory(entry);
        var content = new ArraySegment<byte>(ArrayPool<byte>.Shared.Rent(size), 0, size);
        ReadWhole(entry, content);
        return content;
    }

    /// <summary>The first bytes, or all of a shorter entry. The rest is not inflated.</summary>
    public byte[] ReadStart(ZipEntry entry, int count)
    {
        var content = GC.AllocateUninitializedArray<byte>((int)Math.Min(count, entry.Size));
        using var stream = OpenContent(entry);
        return Fill(stream, content, entry) == content.Length ? content : throw Damaged(entry);
    }

    /// <summary>Inflates an entry of any size, and checks its CRC.</summary>
    public void CopyTo(ZipEntry entry, Stream destination, CancellationToken cancellation)
    {
        if (entry.Size > MaximumTotalSize)
        {
            throw TooLarge(entry, MaximumTotalSize);
        }

        var buffer = ArrayPool<byte>.Shared.Rent(ReadWindow.Capacity);
        using var stream = OpenContent(entry);
        var crc = new Crc32();
        long total = 0;
        while (total <= entry.Size)
        {
            var read = Fill(stream, buffer, entry);
            if (read == 0)
            {
                break;
            }

            cancellation.ThrowIfCancellationRequested();
            crc.Append(buffer.AsSpan(0, read));
            destination.Write(buffer, 0, read);
            total += read;
        }

        ArrayPool<byte>.Shared.Return(buffer);
        if (total != entry.Size || crc.GetCurrentHashAsUInt32() != entry.Crc32)
        {
            throw Damaged(entry);
        }
    }

    /// <summary>Inflates every entry: copying compressed bytes would pass damage on.</summary>
    public void Verify(CancellationToken cancellation)
    {
        if (Entries.Sum(entry => (double)entry.Size) > MaximumTotalSize)
        {
            throw _file.TooLarge($"more than {Wording.FileSize(MaximumTotalSize)} of content");
        }

        foreach (var entry in Entries.Where(entry => !entry.IsFolder))
        {
            CopyTo(entry, Stream.Null, cancellation);
        }

        ReleaseBuffer();
    }

    /// <summary>For a reader that stays open among many others, once its turn is over.</summary>
    public void ReleaseBuffer() => _window.Dispose();

    public void Dispose()
    {
        _window.Dispose();
        if (_ownsFile)
        {
            _file.Handle.Dispose();
        }
    }

    public void CopyCompressedTo(
        ZipEntry entry,
        OutputBuffer output,
        CancellationToken cancellation
    )
    {
        var start = DataOffset(entry);
        for (long done = 0; done < entry.CompressedSize; done += ReadWindow.Capacity)
        {
            cancellation.ThrowIfCancellationRequested();
            var count = (int)Math.Min(ReadWindow.Capacity, entry.CompressedSize - done);
            output.Write(_window.At(start + done, count).AsSpan());
        }
    }

    private int SizeInMemory(ZipEntry entry) =>
        entry.Size <= MaximumEntrySize ? (int)entry.Size : throw TooLarge(entry, MaximumEntrySize);

    private void ReadWhole(ZipEntry entry, Span<byte> content)
    {
        using var stream = OpenContent(entry);
        var isWhole = Fill(stream, content, entry) == content.Length;
        if (!isWhole || Crc32.HashToUInt32(content) != entry.Crc32)
        {
            throw Damaged(entry);
        }
    }

    private Stream OpenContent(ZipEntry entry)
    {
        var compressed = new WindowStream(_window, DataOffset(entry), entry.CompressedSize);
        return entry.Method == ZipMethod.Stored
            ? compressed
            : new DeflateStream(compressed, CompressionMode.Decompress);
    }

    private int Fill(Stream content, Span<byte> buffer, ZipEntry entry)
    {
        try
        {
            return content.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        }
        catch (InvalidDataException)
        {
            throw Damaged(entry);
        }
    }

    /// <summary>The local header's sizes are not used: a data descriptor zeroes them.</summary>
    private long DataOffset(ZipEntry entry)
    {
        var header = _window.At(entry.HeaderOffset, LocalHeader.FixedLength).AsSpan();
        if (ReadUInt32LittleEndian(header) != LocalHeader.Signature)
        {
            throw _file.Corrupt($"'{entry.Name}' is not where the directory says");
        }

        var nameLength = ReadUInt16LittleEndian(header[LocalHeader.FileNameLength..]);
        var extraLength = ReadUInt16LittleEndian(header[LocalHeader.ExtraFieldLength..]);
        return entry.HeaderOffset + LocalHeader.FixedLength + nameLength + extraLength;
    }

    private DiagnosticException TooLarge(ZipEntry entry, long limit) =>
        _file.TooLarge($"an entry, '{entry.Name}', of more than {Wording.FileSize(limit)}");

    private DiagnosticException Damaged(ZipEntry entry) =>
        _file.Corrupt($"the content of '{entry.Name}' is damaged");
}
