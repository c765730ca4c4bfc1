using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;

namespace PyFlink.Core.Packaging.Layout;

/// <summary>The paths that the service is told to start from. Null where the zip has no such thing.</summary>
internal sealed record RunOptions(
    string? Python,
    string? JarFile,
    string? PyFiles,
    string? PyArchives
)
{
    /// <summary>The project's properties file, then these options, then the project's items: the later wins.</summary>
    public PropertyGroups MergeWith(Project project, DiagnosticLog log)
    {
        var file = project.FullPath(PropertyGroups.FileName);
        var groups = Disk.FileExists(file) ? PropertyGroups.Read(file) : new();

        void Derive(string key, string? value)
        {
            if (value is null)
            {
                return;
            }

            if (
                groups.Find(PropertyGroups.RunOptions, key) is { } written
                && written.Value.TrimEnd('/') != value.TrimEnd('/')
            )
            {
                log.Report(
                    Problems.RunOptionReplaced.At(
                        written.Location,
                        $"The run option {key} is '{value}', as the zip has it, and not '{written.Value}'.",
                        "Delete the line: the build writes it."
                    )
                );
            }

            groups.Set(PropertyGroups.RunOptions, new(key, value, project.Location));
        }

        Derive("python", Python);
        Derive("jarfile", JarFile);
        Derive("pyFiles", PyFiles);
        Derive("pyArchives", PyArchives);
        if (
            PyFiles is null
            && groups.Find(PropertyGroups.RunOptions, "pyFiles")?.Value
                is "dep"
                    or ApplicationLayout.DependencyFolder
        )
        {
            groups.Remove(PropertyGroups.RunOptions, "pyFiles");
        }

        foreach (var item in project.Items(ItemKinds.RuntimeProperty, ItemKinds.RunOption))
        {
            var group =
                item.Kind == ItemKinds.RunOption
                    ? PropertyGroups.RunOptions
                    : item["Group"].Text
                        ?? throw item["Group"]
                            .Invalid(
                                $"Name the group that the code reads: <RuntimeProperty Include=\"{item.Include}\" Group=\"...\" Value=\"...\" />."
                            );
            groups.Set(
                group,
                new(item.Include, item.Metadata.GetValueOrDefault("Value", ""), item.Location)
            );
        }

        return groups;
    }
}
