using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Engines.Spark.Rules;

/// <summary>The files of one top-level package, module or metadata folder.</summary>
/// <param name="Root">The folder that it would be imported from, with its slash.</param>
/// <param name="PythonVersion">Such as "3.8", when that folder is for one Python.</param>
internal sealed record PythonPackageFiles(string Root, string Name, string? PythonVersion)
{
    public List<PackedFile> Files { get; } = [];

    public string Path => Root + Name;

    public bool IsFor(Target target) =>
        PythonVersion is null || PythonVersion == target.PythonVersion.ToString(2);

    public PackedFile? Find(string name) => Files.Find(file => file.Name == $"{Path}/{name}");
}
