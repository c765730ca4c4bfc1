using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Platforms;
using PyFlink.Core.Platforms.ManagedFlink.Publishing;

namespace PyFlink.Tool.Commands;

/// <summary>A zip that stands in for its project, with the settings published beside it.</summary>
internal static class ArchiveProject
{
    /// <param name="overrides">What the command line sets.</param>
    public static Project Of(
        string path,
        Machine machine,
        IEnumerable<KeyValuePair<string, string>> overrides
    )
    {
        var folder = Path.GetDirectoryName(path)!;
        var settings = Path.Combine(folder, ApplicationSettings.FileName);
        var published = ProjectSnapshot.PropertiesFromJson(
            File.Exists(settings) ? JsonFile.Read(settings) : null
        );

        // As in MSBuild, a variable of the environment is a property until something else sets it.
        var none = new Dictionary<string, string>();
        var project = new Project(new(path), none, [], KnownPlatforms.ReadTarget);
        project = project.WithProperties([.. machine.Variables, .. published]);

        var cache = new BuildContext(project, machine, new()).CacheFolder;
        project = project
            .With(DotnetProperties.TargetPath, path)
            .With(DotnetProperties.TargetDir, folder)
            .With(BuildProperties.FlinkIntermediatePath, Path.Combine(cache, "runs", project.Name))
            .WithProperties(overrides);
        return project.IsSet(TargetProperties.DeployTarget)
            ? project
            : project.With(TargetProperties.DeployTarget, PlatformOf(project).Name);
    }

    /// <summary>The version of an engine other than the default's names a platform too.</summary>
    private static Platform PlatformOf(Project project)
    {
        var usual = KnownPlatforms.All[0].VersionProperty;
        var named = KnownPlatforms.All.FirstOrDefault(platform =>
            platform.VersionProperty != usual && project.IsSet(platform.VersionProperty)
        );
        return named ?? KnownPlatforms.OfArchive(project.TargetPath);
    }
}
