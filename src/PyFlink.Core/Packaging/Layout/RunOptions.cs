using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;

namespace PyFlink.Core.Packaging.Layout;

/// <summary>The paths that the service starts from. Null where the zip has none.</summary>
internal sealed record RunOptions(
    string? Python,
    string? JarFile,
    string? PyFiles,
    string? PyArchives
)
{
    /// <summary>
    /// The script that <see cref="Python"/> starts, which users may name in its place.
    /// </summary>
    public string? Entry { get; init; }

    /// <summary>The properties file, then these options, then items: the later wins.</summary>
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

            var written = groups.Find(PropertyGroups.RunOptions, key);
            var isEntry = key == "python" && written?.Value == Entry;
            if (written is not null && !isEntry && written.Value.TrimEnd('/') != value.TrimEnd('/'))
            {
                log.Report(
                    Problems.RunOptionReplaced.At(
                        written.Location,
                        $"The run option {key} is '{value}', as the zip has it, "
                            + $"and not '{written.Value}'.",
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
        var pyFiles = groups.Find(PropertyGroups.RunOptions, "pyFiles")?.Value;
        if (PyFiles is null && pyFiles is "dep" or ApplicationLayout.DependencyFolder)
        {
            groups.Remove(PropertyGroups.RunOptions, "pyFiles");
        }

        foreach (var item in project.Items(ItemKinds.RuntimeProperty, ItemKinds.RunOption))
        {
            var value = item.Metadata.GetValueOrDefault("Value", "");
            groups.Set(GroupOf(item), new(item.Include, value, item.Location));
        }

        return groups;
    }

    private static string GroupOf(ProjectItem item)
    {
        if (item.Kind == ItemKinds.RunOption)
        {
            return PropertyGroups.RunOptions;
        }

        var group = item["Group"];
        return group.Text
            ?? throw group.Invalid(
                "Name the group that the code reads: "
                    + $"<RuntimeProperty Include=\"{item.Include}\" Group=\"...\" Value=\"...\" />."
            );
    }
}
