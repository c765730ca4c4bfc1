using System.IO.Compression;
using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Packaging.Java;

/// <summary>Where javac or scalac works, and writes to <see cref="Classes"/>.</summary>
internal sealed class CompilerFolder(string path)
{
    public const string Classes = "classes";

    /// <summary>A compiler's messages are read, so they must be in English and UTF-8.</summary>
    public static IEnumerable<string> JvmOptions =>
        [
            "-Duser.language=en",
            "-Dfile.encoding=UTF-8",
            "-Dstderr.encoding=UTF-8",
            "-Dstdout.encoding=UTF-8",
        ];

    public void Clear()
    {
        StepInputs.Exempt(path);
        if (Disk.FolderExists(path))
        {
            Directory.Delete(path, recursive: true);
        }

        Directory.CreateDirectory(Path.Combine(path, Classes));
    }

    public void Write(string name, string text) => AtomicFile.Write(Path.Combine(path, name), text);

    public string ClassPath(IEnumerable<string> jars) =>
        string.Join(Path.PathSeparator, jars.Select(ClassPathEntry));

    /// <summary>Under the POSIX locale Java cannot open a path with accents.</summary>
    public ChildProcess Command(Machine machine, string program, IReadOnlyList<string> arguments) =>
        new(machine, program, arguments)
        {
            WorkingFolder = path,
            Variables = new Dictionary<string, string?>
            {
                ["LC_ALL"] = OperatingSystem.IsLinux() ? "C.UTF-8" : null,
                ["CLASSPATH"] = null,
            },
        };

    public void PackClasses(string jar, CancellationToken cancellation)
    {
        var folder = Path.Combine(path, Classes);
        using var file = new AtomicFile(jar);
        var zip = new ZipWriter(file.Stream, cancellation);
        var names = new DirectoryInfo(folder)
            .GetFiles("*", SearchOption.AllDirectories)
            .Select(each => Path.GetRelativePath(folder, each.FullName).Replace('\\', '/'));
        foreach (var name in names.Order(StringComparer.Ordinal))
        {
            zip.AddFile(name, Path.Combine(folder, name), CompressionLevel.Optimal);
        }

        zip.Finish();
        file.Commit();
    }

    /// <summary>A class path cannot escape a separator or quote: such a jar is copied.</summary>
    private string ClassPathEntry(string jar)
    {
        if (Path.IsPathRooted(jar))
        {
            Disk.Used(jar);
        }

        if (!jar.AsSpan().ContainsAny(Path.PathSeparator, '"') || !Disk.FileExists(jar))
        {
            return jar;
        }

        var copy = FormattableString.Invariant($"library-{Disk.FilesIn(path).Length}.jar");
        File.Copy(jar, Path.Combine(path, copy));
        return copy;
    }
}
