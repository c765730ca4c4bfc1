using PyFlink.Core.Resolution.Python.Solving;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>
/// Chooses the version to try next, which is usually the newest. But each boto3 needs the botocore
/// of its own day, so against an old botocore thousands of releases would fail one by one. When a
/// package moves in lockstep with another, bisection finds the newest release that might fit.
/// Those that it skips stay open, so no solution is lost.
/// </summary>
internal static class CandidateSelector
{
    private const int FailuresBeforeBisecting = 5;
    private const int FewestToBisect = 32;

    /// <summary>
    /// A lower bound that stays put for many releases, as boto3's on s3transfer does, is weaker
    /// evidence. It counts only where this many are left, so that ordinary packages go in order.
    /// </summary>
    private const int FewestToBisectOnSteadyBound = 256;

    /// <returns>The version to try.</returns>
    public static async Task<int> ChooseAsync(
        Package package,
        IPackageProvider provider,
        MarkerEnvironment environment
    )
    {
        var candidates = package.Candidates;
        if (LockstepPartner(package, candidates) is not { } partner)
        {
            return candidates.Newest;
        }

        var ceiling = partner.Releases[partner.Allowed.Newest].Version;
        bool IsAboveCeiling(Requirement each) =>
            each.Name == partner.Name && LowerBound(each) is { } bound && bound > ceiling;

        async Task<bool> IsTooNewAsync(Release release)
        {
            if (release.File is not { IsWheel: true })
            {
                return false;
            }

            var (metadata, _) = await provider.DetailsAsync(release, package.Location);
            return metadata?.RequirementsOrNone(environment).Exists(IsAboveCeiling) is true;
        }

        // Newest first, those before `low` are too new and those from `high` on are not.
        var releases = candidates.From(package.Releases).ToList();
        var (low, high) = (0, releases.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (await IsTooNewAsync(releases[middle]))
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low < releases.Count
            ? package.Where(release => ReferenceEquals(release, releases[low])).Newest
            : candidates.Newest;
    }

    /// <summary>The package of which the last failures need ever later versions.</summary>
    private static Package? LockstepPartner(Package package, VersionSet candidates)
    {
        if (package.Tried.Count < FailuresBeforeBisecting || candidates.Count < FewestToBisect)
        {
            return null;
        }

        var newer = package.Releases.Skip(candidates.Newest + 1);
        var tried = newer.Where(package.Tried.ContainsKey).Take(FailuresBeforeBisecting).ToList();
        if (tried.Count < FailuresBeforeBisecting)
        {
            return null;
        }

        var mustRise = candidates.Count < FewestToBisectOnSteadyBound;
        var required = package.Tried[tried[0]].Select(dependency => dependency.Package);
        return required.FirstOrDefault(other => other.Allowed.Newest >= 0 && IsOutgrown(other));

        bool IsOutgrown(Package other)
        {
            var limit = other.Releases[other.Allowed.Newest].Version;
            foreach (var release in tried)
            {
                var dependency = package.Tried[release].Find(each => each.Package == other);
                var bound = dependency is null ? null : LowerBound(dependency.Requirement);
                if (bound is null || bound <= limit)
                {
                    return false;
                }

                limit = mustRise ? bound : limit;
            }

            return true;
        }
    }

    private static PackageVersion? LowerBound(Requirement requirement) =>
        requirement
            .Versions.Clauses.Where(clause => clause.Operator is ">=" or ">" or "==" or "~=")
            .Select(clause => clause.Version)
            .Max();
}
