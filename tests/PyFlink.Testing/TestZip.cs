using System.IO.Compression;
using System.Text;

namespace PyFlink.Testing;

/// <summary>
/// Builds and reads archives with .NET's own zip code, which is independent of ours.
/// </summary>
internal static class TestZip
{
    private static readonly DateTimeOffset Time = new(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static byte[] Of(params IEnumerable<(string Name, string Text)> entries) =>
        OfBytes(entries.Select(entry => (entry.Name, Encoding.UTF8.GetBytes(entry.Text))));

    public static byte[] OfBytes(params IEnumerable<(string Name, byte[] Content)> entries)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in entries)
            {
                var entry = zip.CreateEntry(name);
                entry.LastWriteTime = Time;
                using var stream = entry.Open();
                stream.Write(content);
            }
        }

        return bytes.ToArray();
    }

    /// <summary>
    /// The files of an archive that we wrote, in order. Every archive is also held to our
    /// conventions here: right checksums, no name twice, an entry for each folder, one fixed time,
    /// and only the modes 0644 and 0755.
    /// </summary>
    public static OrderedDictionary<string, byte[]> Read(string path) =>
        Read(File.ReadAllBytes(path));

    public static OrderedDictionary<string, byte[]> Read(byte[] archive)
    {
        using var zip = new ZipArchive(new MemoryStream(archive));
        var names = new HashSet<string>();
        var files = new OrderedDictionary<string, byte[]>();
        foreach (var entry in zip.Entries)
        {
            var name = entry.FullName;
            var parent = name[..(name.TrimEnd('/').LastIndexOf('/') + 1)];
            Assert.True(names.Add(name), $"{name} occurs twice.");
            Assert.True(
                parent.Length == 0 || names.Contains(parent),
                $"{name} comes before its folder."
            );
            Assert.Equal(zip.Entries[0].LastWriteTime, entry.LastWriteTime);
            Assert.True(
                ((entry.ExternalAttributes >> 16) & 0xFFF) is 0x1A4 or 0x1ED,
                $"{name} has an odd mode."
            );

            using var content = new MemoryStream();
            using var stream = entry.Open();
            stream.CopyTo(content);
            Assert.Equal(entry.Crc32, System.IO.Hashing.Crc32.HashToUInt32(content.ToArray()));
            if (!name.EndsWith('/'))
            {
                files.Add(name, content.ToArray());
            }
        }

        return files;
    }

    public static string Text(this OrderedDictionary<string, byte[]> files, string name) =>
        Encoding.UTF8.GetString(files[name]);
}
