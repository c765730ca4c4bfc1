using PyFlink.Core.Engines.Local;
using PyFlink.Core.Engines.Local.Toolchain;
using PyFlink.Core.Engines.Spark.Running;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Platforms.OciDataFlow;

/// <summary>
/// Unpacks a Data Flow archive into a folder that stands for <c>/opt/dataflow</c>.
/// </summary>
internal static class UnpackedArchive
{
    public static async Task<SparkFiles> CreateAsync(
        Project project,
        string folder,
        HostWheels wheels,
        CancellationToken cancellation
    )
    {
        ZipExtraction.Extract(BuildOutputs.Find(project), folder, cancellation);
        var packages = FindPackages(folder, project.Target).ToList();
        foreach (var each in packages)
        {
            await wheels.ReplaceUnfitAsync(each, cancellation);
        }

        var classPath = Path.Combine(Inside(folder, ArchiveFolders.Java), "*");
        var variables = new Dictionary<string, string?> { ["DATAFLOW_ROOT"] = folder };
        return new(folder, Inside(folder, ArchiveFolders.User), packages, classPath, variables);
    }

    /// <summary>A hand-made archive may lack site-packages, as Oracle's outline does.</summary>
    private static IEnumerable<string> FindPackages(string folder, Target target) =>
        from library in (string[])["lib", "lib64"]
        let flat = Inside(folder, $"python/{library}/python{target.PythonVersion.ToString(2)}")
        let usual = Path.Combine(flat, "site-packages")
        where Disk.FolderExists(flat)
        select Disk.FolderExists(usual) ? usual : flat;

    private static string Inside(string folder, string name) =>
        Path.TrimEndingDirectorySeparator(Path.GetFullPath(name, folder));
}
