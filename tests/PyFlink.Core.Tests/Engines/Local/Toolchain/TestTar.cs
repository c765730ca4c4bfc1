using System.Formats.Tar;
using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;

namespace PyFlink.Core.Tests.Engines.Local.Toolchain;

/// <summary>Writes tar.gz files, without spending time on compression.</summary>
internal static class TestTar
{
    public static string Write(string path, Action<TarWriter> fill)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using var gzip = new GZipStream(File.Create(path), CompressionLevel.NoCompression);
        using var tar = new TarWriter(gzip, TarEntryFormat.Gnu);
        fill(tar);
        return path;
    }

    public static void AddText(this TarWriter tar, string name, string text, int mode = 0x1A4) =>
        tar.WriteEntry(
            new GnuTarEntry(TarEntryType.RegularFile, name)
            {
                DataStream = new MemoryStream(Encoding.UTF8.GetBytes(text)),
                Mode = (UnixFileMode)mode,
            }
        );

    public static void AddLink(this TarWriter tar, string name, string target) =>
        tar.WriteEntry(new GnuTarEntry(TarEntryType.SymbolicLink, name) { LinkName = target });

    /// <summary>Adds a folder's files and links under another name.</summary>
    public static void AddFolder(this TarWriter tar, string name, string folder, string[] except)
    {
        foreach (
            var entry in new DirectoryInfo(folder)
                .GetFileSystemInfos()
                .Where(entry => !except.Contains(entry.Name))
        )
        {
            if (entry is DirectoryInfo { LinkTarget: null })
            {
                tar.AddFolder($"{name}/{entry.Name}", entry.FullName, except);
            }
            else
            {
                tar.WriteEntry(entry.FullName, $"{name}/{entry.Name}");
            }
        }
    }

    public static string Sha256(string path)
    {
        using var file = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }
}
