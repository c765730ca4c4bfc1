using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Formats.Native;

/// <summary>Random access to a file that can only be inflated from its start, on demand.</summary>
internal sealed class FileStart(PackedFile file)
{
    private const int FirstRead = 4096;

    private byte[] _bytes = [];

    /// <summary>How much of the file can be reached.</summary>
    public long Length { get; } = Math.Min(file.Size, ZipReader.MaximumEntrySize);

    /// <summary>The bytes at an offset: fewer at the end of the file, and none past it.</summary>
    public ReadOnlySpan<byte> At(long offset, int count)
    {
        if (offset < 0 || offset >= Length)
        {
            return [];
        }

        var end = Math.Min(offset + count, Length);
        if (end > _bytes.Length)
        {
            // Each read starts over, so growing fourfold keeps the waste under a third.
            var wanted = Math.Max(end + FirstRead, _bytes.Length * 4L);
            _bytes = file.ReadStart((int)Math.Min(Length, wanted));
        }

        return end > _bytes.Length ? [] : _bytes.AsSpan((int)offset, (int)(end - offset));
    }
}
