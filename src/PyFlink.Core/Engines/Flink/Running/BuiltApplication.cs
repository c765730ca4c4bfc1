using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Engines.Flink.Running;

/// <summary>
/// What a build left: the zip, or the jar of a Scala note, and the properties that go with it.
/// </summary>
internal sealed record BuiltApplication(string Path, PropertyGroups Properties)
{
    /// <summary>The run options that name something in the zip.</summary>
    public static string[] PathOptions => ["python", "jarfile", "pyFiles", "pyArchives"];

    public bool IsJar => Path.EndsWith(".jar", StringComparison.OrdinalIgnoreCase);

    public static BuiltApplication Open(Project project)
    {
        if (project.IsLibrary)
        {
            throw Problems.NoApplication.Exception(
                project.Location,
                $"{project.Name} is a library, and not an application.",
                "Use a project that references this library."
            );
        }

        var application = new BuiltApplication(BuildOutputs.Find(project), ReadProperties(project));
        using var zip = ZipReader.Open(application.Path);
        if (!application.IsJar)
        {
            application.CompleteRunOptions(zip);
            application.CheckRunOptions(zip);
        }

        return application;
    }

    /// <summary>
    /// The paths that a run option lists. Flink lets an archive's be followed by <c>#folder</c>.
    /// </summary>
    public string[] RunOption(string key) =>
        Properties
            .Find(PropertyGroups.RunOptions, key)
            ?.Value.Split(
                ',',
                StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries
            )
        ?? [];

    /// <summary>
    /// A file that the user names takes the place of the build's, except in saying what the zip
    /// holds.
    /// </summary>
    private static PropertyGroups ReadProperties(Project project)
    {
        var (beside, named) = (
            project.OutputPath(PropertyGroups.FileName),
            project[FlinkProperties.ApplicationPropertiesFile]
        );
        var built = File.Exists(beside) ? PropertyGroups.Read(beside) : new();
        if (named.Text is null)
        {
            return built;
        }

        var groups = PropertyGroups.Read(project.FullPath(named.Text), named.Location);
        foreach (
            var key in built.Find(PropertyGroups.RunOptions, "python") is null ? [] : PathOptions
        )
        {
            groups.Remove(PropertyGroups.RunOptions, key);
            if (built.Find(PropertyGroups.RunOptions, key) is { } option)
            {
                groups.Set(PropertyGroups.RunOptions, option);
            }
        }

        return groups;
    }

    private static bool Holds(ZipReader zip, string path)
    {
        var folder = path.TrimEnd('/') + "/";
        return zip.Entries.Any(entry =>
            entry.Name == path || entry.Name.StartsWith(folder, StringComparison.Ordinal)
        );
    }

    /// <summary>A zip that came without run options is taken to have the usual layout.</summary>
    private void CompleteRunOptions(ZipReader zip)
    {
        if (RunOption("python") is not [])
        {
            return;
        }

        if (!Holds(zip, "main.py"))
        {
            throw Problems.NoApplication.Exception(
                new Location(Path),
                "The zip has no main.py, and no run option names its entry script.",
                $"Put its {PropertyGroups.FileName} beside it, or name that file with --properties."
            );
        }

        foreach (
            var (key, path) in PathOptions.Zip([
                "main.py",
                ApplicationLayout.JarName,
                ApplicationLayout.DependencyFolder,
            ])
        )
        {
            if (RunOption(key) is [] && Holds(zip, path))
            {
                Properties.Set(PropertyGroups.RunOptions, new(key, path, new(Path)));
            }
        }
    }

    private void CheckRunOptions(ZipReader zip)
    {
        foreach (var key in PathOptions)
        {
            var paths = RunOption(key)
                .Select(path => key == "pyArchives" ? path.Split('#')[0] : path);
            if (
                paths.FirstOrDefault(path => !EntryName.IsSafe(path) || !Holds(zip, path)) is
                { } absent
            )
            {
                throw Problems.NoApplication.Exception(
                    Properties.Find(PropertyGroups.RunOptions, key)!.Location,
                    $"The run option {key} names '{absent}', "
                        + $"which is not in {System.IO.Path.GetFileName(Path)}.",
                    $"Use the {PropertyGroups.FileName} that was built with this zip."
                );
            }
        }
    }
}
