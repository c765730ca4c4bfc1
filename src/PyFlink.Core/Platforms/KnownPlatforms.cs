using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Platforms.ManagedFlink;
using PyFlink.Core.Platforms.OciDataFlow;

namespace PyFlink.Core.Platforms;

/// <summary>The platforms, and which of them a project or a zip is for.</summary>
internal static class KnownPlatforms
{
    /// <summary>The default comes first.</summary>
    public static IReadOnlyList<Platform> All { get; } =
    [new ManagedFlinkPlatform(), new DataFlowPlatform()];

    public static Platform Of(Project project)
    {
        var name = project[TargetProperties.DeployTarget]
            .Choice([.. All.Select(each => each.Name)]);
        return All.Single(platform => platform.Name == name);
    }

    /// <summary>For a zip that came without its project, by what it holds.</summary>
    public static Platform OfArchive(string path)
    {
        using var zip = ZipReader.Open(path);
        return All.FirstOrDefault(platform => platform.Recognises(zip)) ?? All[0];
    }

    /// <summary>What every <see cref="Project"/> is made with.</summary>
    public static Target ReadTarget(Project project) =>
        Of(project).ReadTarget(property => project[property]);
}
