using PyFlink.Core.Model.Settings;

namespace PyFlink.Core.Model.Projects;

/// <summary>Projects in one folder overwrite each other's files, unless they move them.</summary>
internal static class SharedFolder
{
    public static void Check(Project project, DiagnosticLog log)
    {
        foreach (var other in Disk.FilesIn(project.Folder, "*.flinkproj"))
        {
            var name = Path.GetFileName(other);
            if (
                name[0] != '.'
                && !name.Equals(Path.GetFileName(project.File), StringComparison.OrdinalIgnoreCase)
            )
            {
                Compare(project, new(other), log);
            }
        }
    }

    private static void Compare(Project project, ProjectSource other, DiagnosticLog log)
    {
        var shared = new List<string>();
        var settings = new List<string>();
        void Note(bool isUsual, string what, string property, string value)
        {
            // OutputPath moves a folder as well as BaseOutputPath does.
            var plain = property.Replace("Base", "", StringComparison.Ordinal);
            var isMoved = other.Elements.Any(element => element.Is(property) || element.Is(plain));
            if (isUsual && !isMoved)
            {
                shared.Add(what);
                settings.Add($"<{property}>{value}</{property}>");
            }
        }

        const string Name = "$(MSBuildProjectName)";
        var lockFile = RestoreProperties.FlinkLockFile;
        var output = project.RelativePath(project.OutputPath("x")).Split('/');
        var intermediate = project.RelativePath(project.IntermediatePath("x")).Split('/');
        Note(
            output is ["bin", _, _] && output[1] != project.Name,
            "bin",
            "BaseOutputPath",
            $"bin/{Name}/"
        );
        Note(
            intermediate is ["obj", _, "flink", _] && intermediate[1] != project.Name,
            "obj",
            "BaseIntermediateOutputPath",
            $"obj/{Name}/"
        );
        Note(!project.IsSet(lockFile), lockFile.Default!, lockFile.Name, $"{Name}.lock.json");
        if (shared.Count > 0)
        {
            log.Report(
                Problems.SharedOutputs.At(
                    project.Location,
                    $"This project shares {Wording.List(shared)} with "
                        + $"{Path.GetFileName(other.File)}, so each overwrites the other.",
                    "In a Directory.Build.props beside them, set " + Wording.List(settings) + "."
                )
            );
        }
    }
}
