using System.Text;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Platforms.OciDataFlow;

/// <summary>
/// The record of what an archive holds, in the shape that Oracle's packager gives it.
/// </summary>
internal static class VersionFile
{
    public const string Name = "version.txt";

    public static GeneratedFile Create(Project project, Target target, List<DiskFile> jars)
    {
        var wheels = project
            .Results<ResolvedWheel>()
            .OrderBy(wheel => wheel.Name, StringComparer.OrdinalIgnoreCase)
            .ToList();
        var width = wheels.Select(wheel => wheel.Name.Length).Append("Package".Length).Max();
        string Row(string name, string version) => $"{name.PadRight(width)} {version}";

        string[] lines =
        [
            $"os=linux-{target.ArchitectureName}-glibc{target.GlibcVersion}",
            $"dependency_packager={Product.Name} {Product.Version}",
            $"python={target.PythonVersion}",
            $"spark={target.Engine.Version}",
            "",
            "",
            "Packages installed:",
            $"{jars.Count} Java packages installed",
            .. jars.Select(jar => jar.Name[ArchiveFolders.Java.Length..]),
            "",
            "",
            $"{wheels.Count} Python packages installed",
            Row("Package", "Version"),
            Row(new('-', width), "-------"),
            .. wheels.Select(wheel => Row(wheel.Name, wheel.Version)),
        ];
        return new(Name, Encoding.UTF8.GetBytes(string.Join('\n', lines) + "\n"), project.File);
    }
}
