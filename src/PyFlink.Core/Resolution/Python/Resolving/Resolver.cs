using PyFlink.Core.Resolution.Python.Solving;

namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>A release to bundle, and the names that it requires.</summary>
internal sealed record Resolved(Release Release, IReadOnlyList<string> Dependencies);

/// <summary>
/// Finds the versions to bundle. At first only wheels count, within the runtime's ranges, so that the answer needs no pip and is the
/// same on every machine. Each failure concedes what its own proof blames, until there is nothing left to concede.
/// </summary>
internal sealed class Resolver(Question question, ICatalog catalog)
{
    public Prefetcher Prefetcher { get; } = new(question, catalog);

    public async Task<List<Resolved>> ResolveAsync(CancellationToken cancellation)
    {
        Attempt attempt;
        while (
            await (attempt = new(question, catalog, Prefetcher)).RunAsync(cancellation) is { } facts
        )
        {
            if (!WaiveRanges(facts) && !AllowLastResorts(facts))
            {
                throw new ConflictReport(question, facts, catalog.Sources).ToException();
            }
        }

        var decided = attempt.Decided.ToList();
        await new ResolutionNotes(question, catalog, decided).ReportAsync();
        var resolved = new List<Resolved>();
        foreach (
            var package in decided.Where(package =>
                package is { Base: null, Chosen.File: not null }
            )
        )
        {
            var metadata = (await catalog.DetailsAsync(package.Chosen, package.Location)).Metadata!;
            var names = decided
                .Where(part => part.Name == package.Name)
                .SelectMany(part =>
                    metadata.Requirements(question.Request.Environment with { Extra = part.Extra })
                )
                .Select(requirement => requirement.Name);
            resolved.Add(
                new(
                    package.Chosen,
                    [
                        .. names
                            .Where(name => name != package.Name)
                            .Distinct()
                            .Order(StringComparer.Ordinal),
                    ]
                )
            );
        }

        return resolved;
    }

    private bool WaiveRanges(List<Incompatibility> facts)
    {
        var blamed = facts
            .OfType<Constraint>()
            .Where(constraint => constraint.Location is null)
            .Select(range => range.Package.Name)
            .ToList();
        question.RangesWaived.UnionWith(blamed);
        return blamed.Count > 0;
    }

    /// <summary>
    /// Only for a requirement that no wheel meets: a conflict among wheels is not solved by building an ancient source archive.
    /// </summary>
    private bool AllowLastResorts(List<Incompatibility> facts)
    {
        var before = question.LastResorts.Count;
        var refused = facts.OfType<Unavailable>().ToLookup(fact => fact.Package.Name);
        foreach (
            var siblings in facts
                .OfType<Dependency>()
                .GroupBy(each => $"{each.Parent} {each.ParentVersion.Newest} {each.Package}")
        )
        {
            var package = siblings.First().Package;
            var accepted = siblings.Aggregate(
                package.Matching(question.Stated(package.Name)),
                (versions, each) => versions & each.Versions
            );
            var usable = refused[package.Name]
                .Aggregate(accepted, (versions, fact) => versions - fact.Versions);
            if (usable.From(package.Releases).All(release => release.Obstacle is not null))
            {
                question.LastResorts.UnionWith(
                    accepted.From(package.Releases).Where(release => release.IsLastResort)
                );
            }
        }

        return question.LastResorts.Count > before;
    }
}
