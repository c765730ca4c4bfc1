using System.Text;

namespace PyFlink.Testing;

/// <summary>A new folder outside the checkout, deleted afterwards.</summary>
internal sealed class TempFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("pyflink-test-").FullName;

    /// <summary>The full path of something inside it.</summary>
    public string this[string relativePath] => System.IO.Path.GetFullPath(relativePath, Path);

    /// <returns>The file's full path.</returns>
    public string Write(string relativePath, string text) =>
        Write(relativePath, Encoding.UTF8.GetBytes(text));

    public string Write(string relativePath, byte[] content)
    {
        var path = this[relativePath];
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path, content);
        return path;
    }

    public string Read(string relativePath) => File.ReadAllText(this[relativePath]);

    public void Dispose() => ScratchFolder.Discard(Path);
}
