using PyFlink.Core.Engines.Local;
using PyFlink.Core.Engines.Local.Toolchain;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Platforms.OciDataFlow;

/// <summary>A Data Flow archive, in a folder that stands for <c>/opt/dataflow</c>.</summary>
/// <param name="PackageFolders">Where its Python packages are.</param>
internal sealed record UnpackedArchive(string Folder, IReadOnlyList<string> PackageFolders)
{
    public string UserFolder => Inside(Folder, ArchiveFolders.User);

    public IEnumerable<string> PythonPath => [.. PackageFolders, UserFolder];

    public string ClassPath => Path.Combine(Inside(Folder, ArchiveFolders.Java), "*");

    /// <summary>The path of the project's archive, which must have been built.</summary>
    public static string Find(Project project) => File.Exists(project.TargetPath)
        ? project.TargetPath
        : throw Problems.NoApplication.Exception(project.Location,
            $"'{project.TargetPath}' does not exist.", "Build the project first.");

    public static async Task<UnpackedArchive> CreateAsync(
        Project project, string folder, HostWheels wheels, CancellationToken cancellation)
    {
        ZipExtraction.Extract(Find(project), folder, cancellation);
        var packages = FindPackages(folder, Target.Read(project)).ToList();
        foreach (var each in packages)
        {
            await wheels.ReplaceUnfitAsync(each, cancellation);
        }

        return new(folder, packages);
    }

    /// <summary>A hand-made archive may lack site-packages, as Oracle's outline does.</summary>
    private static IEnumerable<string> FindPackages(string folder, Target target) =>
        from library in (string[])["lib", "lib64"]
        let flat = Inside(folder, $"python/{library}/python{target.PythonVersion.ToString(2)}")
        let usual = Path.Combine(flat, "site-packages")
        where Directory.Exists(flat)
        select Directory.Exists(usual) ? usual : flat;

    private static string Inside(string folder, string name) =>
        Path.TrimEndingDirectorySeparator(Path.GetFullPath(name, folder));
}
