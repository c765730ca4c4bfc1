using PyFlink.Core.Resolution.Python.Solving;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>
/// Each boto3 needs the botocore of its own day, so against an old botocore thousands of releases would fail one by one. When a
/// package shows that pattern, bisection finds the newest release that might fit. It only changes which version is tried next:
/// those leapt over stay open, so no solution is lost.
/// </summary>
internal static class Lockstep
{
    private const int Evidence = 5;
    private const int WorthLeaping = 32;

    /// <summary>
    /// A floor that stays put for many releases, as boto3's on s3transfer does, is weaker evidence. It counts only where this
    /// many releases are left, so that any ordinary package is still searched in order.
    /// </summary>
    private const int WorthGuessing = 256;

    /// <returns>The version to try.</returns>
    public static async Task<int> ChooseAsync(
        Package package,
        ICatalog catalog,
        MarkerEnvironment environment
    )
    {
        var candidates = package.Candidates;
        if (
            package.Tried.Count < Evidence
            || candidates.Count < WorthLeaping
            || Partner(package, candidates) is not { } partner
        )
        {
            return candidates.Newest;
        }

        var ceiling = partner.Releases[partner.Allowed.Newest].Version;
        async Task<bool> IsTooNewAsync(Release release) =>
            release.File is { IsWheel: true }
            && (await catalog.DetailsAsync(release, package.Location))
                .Metadata?.Readable(environment)
                .Exists(each =>
                    each.Name == partner.Name && Floor(each) is { } floor && floor > ceiling
                )
                is true;

        // Newest first, those before `low` are too new and those from `high` on are not.
        var releases = candidates.From(package.Releases).ToList();
        var (low, high) = (0, releases.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = await IsTooNewAsync(releases[middle])
                ? (middle + 1, high)
                : (low, middle);
        }

        return low < releases.Count
            ? package.Where(release => ReferenceEquals(release, releases[low])).Newest
            : candidates.Newest;
    }

    /// <summary>The package of which the releases that were just tried need ever later versions, all beyond those allowed.</summary>
    private static Package? Partner(Package package, VersionSet candidates)
    {
        var tried = package
            .Releases.Skip(candidates.Newest + 1)
            .Where(package.Tried.ContainsKey)
            .Take(Evidence)
            .ToList();
        bool RisesAbove(Package partner)
        {
            var ceiling = partner.Releases[partner.Allowed.Newest].Version;
            var last = ceiling;
            foreach (var release in tried)
            {
                var dependency = package.Tried[release].Find(each => each.Package == partner);
                if (
                    dependency is null
                    || Floor(dependency.Requirement) is not { } floor
                    || floor <= (candidates.Count < WorthGuessing ? last : ceiling)
                )
                {
                    return false;
                }

                last = floor;
            }

            return true;
        }

        return tried.Count < Evidence
            ? null
            : package
                .Tried[tried[0]]
                .Select(each => each.Package)
                .FirstOrDefault(other => other.Allowed.Newest >= 0 && RisesAbove(other));
    }

    private static PackageVersion? Floor(Requirement requirement) =>
        requirement
            .Versions.Clauses.Where(clause => clause.Operator is ">=" or ">" or "==" or "~=")
            .Select(clause => clause.Version)
            .Max();
}
