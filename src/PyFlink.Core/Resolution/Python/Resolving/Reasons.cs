using PyFlink.Core.Resolution.Python.Solving;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>Puts facts into words. A proof may hold thousands, so those about one pair of packages make one clause.</summary>
internal static class Reasons
{
    /// <summary>"a 1.0", "a 1.0 and 2.0", or "a 1.0 to 9.0 (7 versions)".</summary>
    public static string Name(Package package, VersionSet versions)
    {
        PackageVersion oldest = package.Releases[versions.Oldest].Version,
            newest = package.Releases[versions.Newest].Version;
        return versions.Count switch
        {
            1 => $"{package} {newest}",
            2 => $"each of {package} {oldest} and {newest}",
            var count => $"each of {package} {oldest} to {newest} ({count} versions)",
        };
    }

    /// <param name="dependencies">Of versions of one package on one other.</param>
    public static IEnumerable<string> Requires(IEnumerable<Dependency> dependencies)
    {
        static VersionSet Parents(IEnumerable<Dependency> some) =>
            some.Aggregate(VersionSet.None, (all, each) => all | each.ParentVersion);

        var alike = dependencies
            .OrderByDescending(each => each.ParentVersion.Newest)
            .GroupBy(each => each.Requirement.ToString())
            .ToList();
        var parent = alike[0].First().Parent!;
        return alike.Count <= 3
            ? alike.Select(group => $"{Name(parent, Parents(group))} requires {group.Key}")
            :
            [
                $"{Name(parent, Parents(alike[0]))} requires {alike[0].Key}",
                $"{Name(parent, Parents(alike.Skip(1).SelectMany(group => group)))} requires something from {alike[^1].Key} to {alike[1].Key}",
            ];
    }

    public static string Place(Location location) =>
        $"{Path.GetFileName(location.File)}{(location.Line > 0 ? $", line {location.Line}" : "")}";
}
