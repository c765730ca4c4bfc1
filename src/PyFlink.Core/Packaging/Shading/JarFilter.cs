using PyFlink.Core.Formats.Jvm;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Resolution.Maven;

namespace PyFlink.Core.Packaging.Shading;

/// <summary>Entries that the project leaves out of some jars or of all.</summary>
/// <param name="Name">How a message names it.</param>
internal sealed record JarFilter(
    string Name,
    Location Location,
    ArtifactPattern[] Artifacts,
    PathPattern[] Includes,
    PathPattern[] Excludes
)
{
    public static List<JarFilter> ReadAll(Project project)
    {
        var filters = project.Items(ItemKinds.JarFilter).ConvertAll(Read);
        if (project[BuildProperties.ExcludeJarEntries] is { Text: not null } everywhere)
        {
            filters.Add(
                new(everywhere.Name, everywhere.Location, [], [], PathPattern.ListOf(everywhere))
            );
        }

        return filters;
    }

    public bool AppliesTo(ShadeInput input) =>
        Artifacts.Length == 0 || Array.Exists(Artifacts, input.IsMatchedBy);

    public bool Removes(string entry) =>
        (Includes.Length > 0 && !Matches(Includes, entry)) || Matches(Excludes, entry);

    /// <summary>A pattern that names a class names its multi-release versions too.</summary>
    private static bool Matches(PathPattern[] patterns, string entry)
    {
        if (PathPattern.AnyMatches(patterns, entry))
        {
            return true;
        }

        return VersionedName.Parse(entry) is { } name
            && PathPattern.AnyMatches(patterns, name.BaseName);
    }

    private static JarFilter Read(ProjectItem item)
    {
        var name = $"the JarFilter '{item.Include}'";
        var includes = item["Includes"];
        var excludes = item["Excludes"];
        if (includes.Text is null && excludes.Text is null)
        {
            throw excludes.Invalid($"Give {name} Includes or Excludes, such as org/example/**.");
        }

        var artifacts = item["Artifacts"]
            .List()
            .Select(text => ArtifactPattern.Parse(text, item.Location));
        return new(
            name,
            item.Location,
            [.. artifacts],
            PathPattern.ListOf(includes),
            PathPattern.ListOf(excludes)
        );
    }
}
