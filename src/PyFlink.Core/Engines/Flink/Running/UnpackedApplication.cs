using PyFlink.Core.Engines.Local;
using PyFlink.Core.Engines.Local.Toolchain;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Engines.Flink.Running;

/// <summary>
/// The zip, unpacked for one run. It goes among the temporary files, because Flink splits paths at
/// commas, and scripts make URLs of them without escaping.
/// </summary>
internal sealed class UnpackedApplication(BuiltApplication application) : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public string Folder => _scratch["app"];

    /// <summary>What starts the entry script, if that is inside a package.</summary>
    private PackageStart? Start =>
        Paths("python")[0] is var script && Path.GetFileName(script) == PackageStart.FileName
            ? PackageStart.Parse(File.ReadAllText(script))
            : null;

    /// <summary>The path in the zip of the script that the user wrote.</summary>
    public string Entry => Start?.Entry ?? application.RunOption("python")[0];

    /// <summary>The full paths that a run option names.</summary>
    public string[] Paths(string runOption) =>
        [
            .. application
                .RunOption(runOption)
                .Select(path => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path, Folder))),
        ];

    public async Task UnpackAsync(HostWheels wheels, CancellationToken cancellation)
    {
        ZipExtraction.Extract(application.Path, Folder, cancellation);
        foreach (var folder in Paths("pyFiles").Where(Directory.Exists))
        {
            await wheels.ReplaceUnfitAsync(folder, cancellation);
        }
    }

    /// <summary>Puts files where AWS's examples look for them when IS_LOCAL is set.</summary>
    public void AddLocalFiles()
    {
        var home = Path.GetDirectoryName(Path.GetFullPath(Entry, Folder))!;
        WriteProperties(home);
        if (
            Paths("jarfile") is [var jar, ..]
            && Path.Combine(home, "target", "pyflink-dependencies.jar") is var expected
            && !Path.Exists(expected)
        )
        {
            Directory.CreateDirectory(Path.GetDirectoryName(expected)!);
            File.Copy(jar, expected);
        }
    }

    public void WriteProperties(string folder) =>
        JsonFile.Write(
            Path.Combine(folder, PropertyGroups.FileName),
            application.Properties.ToJson()
        );

    public void Dispose() => _scratch.Dispose();
}
