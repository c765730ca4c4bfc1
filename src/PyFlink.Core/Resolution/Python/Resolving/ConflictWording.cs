using PyFlink.Core.Resolution.Python.Solving;

namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>
/// Puts incompatibilities into words. A proof may hold thousands, so those about one pair of
/// packages make one clause.
/// </summary>
internal static class ConflictWording
{
    /// <summary>"a 1.0", "a 1.0 and 2.0", or "a 1.0 to 9.0 (7 versions)".</summary>
    public static string Name(Package package, VersionSet versions)
    {
        var oldest = package.Releases[versions.Oldest].Version;
        var newest = package.Releases[versions.Newest].Version;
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
        var alike = dependencies
            .OrderByDescending(each => each.ParentVersion.Newest)
            .GroupBy(each => each.Requirement.ToString())
            .ToList();
        var parent = alike[0].First().Parent!;
        string Subject(IEnumerable<Dependency> some) =>
            Name(parent, VersionSet.Union(some.Select(each => each.ParentVersion)));

        if (alike.Count <= 3)
        {
            return alike.Select(group => $"{Subject(group)} requires {group.Key}");
        }

        var older = alike.Skip(1).SelectMany(group => group);
        return
        [
            $"{Subject(alike[0])} requires {alike[0].Key}",
            $"{Subject(older)} requires something from {alike[^1].Key} to {alike[1].Key}",
        ];
    }

    public static string Place(Location location) =>
        $"{Path.GetFileName(location.File)}{(location.Line > 0 ? $", line {location.Line}" : "")}";
}
