using PyFlink.Core.Resolution.Python.Solving;

namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>A release to bundle, and the names that it requires.</summary>
internal sealed record ResolvedPackage(Release Release, IReadOnlyList<string> Dependencies);

/// <summary>
/// Finds the versions to bundle. At first only wheels count, within the runtime's ranges, so that
/// the answer needs no pip and is the same on every machine. Each failure relaxes the rules that
/// its own proof blames, until there is none left to relax.
/// </summary>
internal sealed class Resolver(ResolverInput input, IPackageProvider provider)
{
    public Prefetcher Prefetcher { get; } = new(input, provider);

    public async Task<List<ResolvedPackage>> ResolveAsync(CancellationToken cancellation)
    {
        var decided = await SolveAsync(cancellation);
        await new ResolutionNotes(input, provider, decided).ReportAsync();
        var resolved = new List<ResolvedPackage>();
        var bundled = decided.Where(each => each is { Base: null, Chosen.File: not null });
        foreach (var package in bundled)
        {
            var (metadata, _) = await provider.DetailsAsync(package.Chosen, package.Location);
            var names = decided
                .Where(part => part.Name == package.Name)
                .Select(part => input.Request.Environment with { Extra = part.Extra })
                .SelectMany(metadata!.Requirements)
                .Select(requirement => requirement.Name)
                .Except([package.Name]);
            resolved.Add(new(package.Chosen, [.. names.Order(StringComparer.Ordinal)]));
        }

        return resolved;
    }

    private async Task<List<Package>> SolveAsync(CancellationToken cancellation)
    {
        while (true)
        {
            var run = new SolverRun(input, provider, Prefetcher);
            if (await run.RunAsync(cancellation) is not { } causes)
            {
                return [.. run.Decided];
            }

            if (!WaiveRanges(causes) && !AllowLastResorts(causes))
            {
                throw new ConflictReport(input, causes, provider.Sources).ToException();
            }
        }
    }

    private bool WaiveRanges(List<Incompatibility> causes)
    {
        var blamed = causes
            .OfType<Constraint>()
            .Where(constraint => constraint.Location is null)
            .Select(range => range.Package.Name)
            .ToList();
        input.RangesWaived.UnionWith(blamed);
        return blamed.Count > 0;
    }

    /// <summary>
    /// Only for a requirement that no wheel meets: a conflict among wheels is not solved by
    /// building an ancient source archive.
    /// </summary>
    private bool AllowLastResorts(List<Incompatibility> causes)
    {
        var before = input.LastResorts.Count;
        var unavailable = causes
            .OfType<UnavailableVersions>()
            .ToLookup(each => each.Package.Name, each => each.Versions);
        var edges = causes
            .OfType<Dependency>()
            .GroupBy(each => $"{each.Parent} {each.ParentVersion.Newest} {each.Package}");
        foreach (var edge in edges)
        {
            var package = edge.First().Package;
            var allowed = package.Matching(input.ProjectVersions(package.Name));
            var accepted = edge.Aggregate(allowed, (versions, each) => versions & each.Versions);
            var usable = accepted - VersionSet.Union(unavailable[package.Name]);
            if (usable.From(package.Releases).All(release => release.Unavailable is not null))
            {
                var releases = accepted.From(package.Releases);
                input.LastResorts.UnionWith(releases.Where(release => release.IsLastResort));
            }
        }

        return input.LastResorts.Count > before;
    }
}
