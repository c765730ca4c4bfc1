using PyFlink.Core.Engines.Local.Toolchain;
using PyFlink.Core.Model.Projects;

namespace PyFlink.Core.Engines.Spark.Running;

/// <summary>
/// What a platform gives a Spark job besides its script, unpacked on this machine.
/// </summary>
/// <param name="UserFolder">Holds the project's own modules.</param>
/// <param name="PackageFolders">Hold its Python packages.</param>
/// <param name="ClassPath">Its jars, as Java is told them.</param>
/// <param name="Variables">What else the job is told of them.</param>
internal sealed record SparkFiles(
    string Folder,
    string UserFolder,
    IReadOnlyList<string> PackageFolders,
    string ClassPath,
    IReadOnlyDictionary<string, string?> Variables
)
{
    public IEnumerable<string> PythonPath => [.. PackageFolders, UserFolder];
}

/// <summary>Unpacks what the project has built into a folder, as its platform would.</summary>
internal delegate Task<SparkFiles> UnpackForSpark(
    Project project,
    string folder,
    HostWheels wheels,
    CancellationToken cancellation
);
