using System.IO.Compression;
using System.IO.Hashing;

namespace PyFlink.Core.Formats.Zip;

/// <summary>
/// Writes an archive whose bytes depend only on its entries: one fixed time, modes 0644 and 0755,
/// UTF-8 names, an entry for every folder, and no data descriptors. The caller chooses the order,
/// and gives each name once.
/// </summary>
internal sealed class ZipWriter
{
    // Unix modes 0100644, 0100755 and 040755.
    private const int FileMode = 0b1000_000_110_100_100;
    private const int ExecutableMode = 0b1000_000_111_101_101;
    private const int FolderMode = 0b0100_000_111_101_101;

    private readonly Stream _stream;
    private readonly OutputBuffer _output;
    private readonly ZipRecords _records;
    private readonly CancellationToken _cancellation;
    private readonly List<ZipEntry> _entries = [];
    private readonly HashSet<string> _folders = [];
    private string _lastFolder = "";

    /// <param name="stream">Empty and seekable. It needs no buffer of its own.</param>
    public ZipWriter(Stream stream, CancellationToken cancellation)
    {
        _stream = stream;
        _cancellation = cancellation;
        _output = new(stream);
        _records = new(_output);
    }

    /// <summary>What has been written, folders included.</summary>
    public IReadOnlyList<ZipEntry> Entries => _entries;

    /// <summary>The offset at which the next entry will start.</summary>
    public long Position => _output.Position;

    /// <summary>Copies an entry's compressed bytes as they are.</summary>
    public void Copy(string name, ZipReader source, ZipEntry entry, bool executable = false)
    {
        // Java's stream reader refuses a deflated entry with no bytes at all, which some writers
        // make of an empty file.
        if (entry.Size == 0)
        {
            Begin(name, ZipMethod.Stored, 0, 0, 0, executable);
            return;
        }

        Begin(name, entry.Method, entry.Crc32, entry.CompressedSize, entry.Size, executable);
        source.CopyCompressedTo(entry, _output, _cancellation);
    }

    public void Add(string name, ZipPayload payload, bool executable = false)
    {
        Begin(name, payload.Method, payload.Crc32, payload.Bytes.Length, payload.Size, executable);
        _output.Write(payload.Bytes.Span);
    }

    /// <summary>Adds a file of any size in constant memory.</summary>
    /// <param name="level"><see cref="CompressionLevel.NoCompression"/> stores it.</param>
    public void AddFile(string name, string path, CompressionLevel level, bool executable = false)
    {
        using var file = Disk.OpenRead(path);
        var size = file.Length;
        var isStored = level == CompressionLevel.NoCompression || size == 0;
        Begin(name, isStored ? ZipMethod.Stored : ZipMethod.Deflated, 0, size, size, executable);
        _output.Flush();

        uint crc32;
        using (var deflater = isStored ? null : new DeflateStream(_stream, level, leaveOpen: true))
        {
            crc32 = CopyContent(file, size, deflater ?? _stream);
        }

        // Only now are the CRC and the compressed size known, so the header is written again.
        var end = _stream.Position;
        var entry = _entries[^1] with { Crc32 = crc32, CompressedSize = end - _output.Position };
        _entries[^1] = entry;
        _output.Seek(entry.HeaderOffset);
        _records.WriteLocalHeader(entry);
        _output.Seek(end);
    }

    /// <summary>Adds a folder, named with its last slash, and those above it, once each.</summary>
    public void AddFolder(ReadOnlySpan<char> name)
    {
        if (name.IsEmpty || name.SequenceEqual(_lastFolder))
        {
            return;
        }

        _lastFolder = name.ToString();
        if (_folders.Contains(_lastFolder))
        {
            return;
        }

        for (var slash = name.IndexOf('/'); slash >= 0; slash = _lastFolder.IndexOf('/', slash + 1))
        {
            var folder = _lastFolder[..(slash + 1)];
            if (_folders.Add(folder))
            {
                WriteHeader(new(folder, ZipMethod.Stored, 0, 0, 0, _output.Position, FolderMode));
            }
        }
    }

    /// <summary>Writes the directory, without which the stream is no archive.</summary>
    public void Finish()
    {
        _records.WriteDirectory(_entries);
        _output.Flush();
    }

    private void Begin(
        string name,
        ZipMethod method,
        uint crc32,
        long compressedSize,
        long size,
        bool executable
    )
    {
        _cancellation.ThrowIfCancellationRequested();
        AddFolder(name.AsSpan(0, name.LastIndexOf('/') + 1));
        var mode = executable ? ExecutableMode : FileMode;
        WriteHeader(new(name, method, crc32, compressedSize, size, _output.Position, mode));
    }

    /// <returns>The content's CRC.</returns>
    private uint CopyContent(Stream source, long size, Stream destination)
    {
        var crc = new Crc32();
        var buffer = GC.AllocateUninitializedArray<byte>((int)Math.Min(size, 1 << 20));
        for (var left = size; left > 0; left -= buffer.Length)
        {
            _cancellation.ThrowIfCancellationRequested();
            var chunk = buffer.AsSpan(0, (int)Math.Min(left, buffer.Length));
            source.ReadExactly(chunk);
            crc.Append(chunk);
            destination.Write(chunk);
        }

        return crc.GetCurrentHashAsUInt32();
    }

    private void WriteHeader(ZipEntry entry)
    {
        _entries.Add(entry);
        _records.WriteLocalHeader(entry);
    }
}
