using PyFlink.Core.Resolution.Python.Solving;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>One run of the solver: it learns the facts about packages as they are needed, and makes the decisions.</summary>
internal sealed class Attempt
{
    private const int MaximumSteps = 50_000;

    private readonly OrderedDictionary<string, Package> _packages = [];
    private readonly HashSet<string> _tied = [];
    private readonly Priorities _priorities = new();
    private readonly Question _question;
    private readonly ICatalog _catalog;
    private readonly Prefetcher _prefetcher;
    private readonly Solver _solver;

    public Attempt(Question question, ICatalog catalog, Prefetcher prefetcher)
    {
        (_question, _catalog, _prefetcher) = (question, catalog, prefetcher);
        _solver = new(
            (rejected, cause) =>
                _priorities.NoteConflict(
                    (Package)rejected,
                    cause.Terms.Select(term => (Package)term.Variable)
                )
        );
    }

    /// <summary>The packages and extras of the solution.</summary>
    public IEnumerable<Package> Decided => _packages.Values.Where(package => package.IsDecided);

    /// <returns>The facts that make a solution impossible, or null when there is one.</returns>
    public async Task<List<Incompatibility>?> RunAsync(CancellationToken cancellation)
    {
        var roots = _question.Policy.Requirements.Where(each => !each.IsConstraint).ToList();
        roots.ForEach(root => _prefetcher.Follow(root.Requirement, root.Location));
        foreach (var root in roots)
        {
            await RequireAsync(null, root.Requirement, root.Location);
        }

        for (var steps = 0; _solver.Propagate(cancellation); steps++)
        {
            _priorities.TakePostponed().ForEach(_solver.Undo);
            if (_priorities.Next(_packages.Values) is not { } package)
            {
                return null;
            }

            await (steps < MaximumSteps ? StepAsync(package) : throw TooHard());
        }

        return _solver.Failure!.Facts();
    }

    /// <summary>Either learns something, which must be propagated before any decision, or decides.</summary>
    private async Task StepAsync(Package package)
    {
        if (package.Base is { } whole && _tied.Add($"{package} {whole.Chosen.Version}"))
        {
            _solver.Add(new SameVersion(package, whole.Allowed));
            return;
        }

        var version = await Lockstep.ChooseAsync(package, _catalog, _question.Request.Environment);
        if (
            package.Tried.ContainsKey(package.Releases[version])
            || await LearnAsync(package, version)
        )
        {
            _solver.Decide(package, version);
        }
    }

    /// <summary>Adds what a version requires, or why it cannot be used.</summary>
    /// <returns>Whether it might fit the decisions so far.</returns>
    private async Task<bool> LearnAsync(Package package, int version)
    {
        var (release, chosen) = (
            package.Releases[version],
            new Term(package, VersionSet.Of(version))
        );
        _prefetcher.Precede(package, version);
        var (metadata, obstacle) = await _catalog.DetailsAsync(release, package.Location);
        List<Requirement> requirements = [];
        try
        {
            requirements = metadata?.Requirements(
                _question.Request.Environment with
                {
                    Extra = package.Extra,
                }
            ) ?? [];
            obstacle ??= PointsElsewhere(requirements);
        }
        catch (FormatException exception)
        {
            obstacle ??= Obstacle.Invalid(exception.Message);
        }

        if (obstacle is not null)
        {
            _solver.Add(
                new Unavailable(package, chosen.Choices, package.Refused[release] = obstacle)
            );
            return false;
        }

        requirements.ForEach(requirement => _prefetcher.Follow(requirement, package.Location));
        var dependencies = package.Tried[release] = [];
        foreach (
            var requirement in requirements.Where(each => !_question.Policy.IsLeftOut(each.Name))
        )
        {
            dependencies.AddRange(await RequireAsync(chosen, requirement, package.Location));
        }

        var unmet = dependencies.Find(dependency => dependency.IsUnmet);
        _priorities.NoteConflict(package, unmet is null ? [] : [unmet.Package]);
        return unmet is null;
    }

    /// <summary>Taking such a package from an index instead would fetch whatever a stranger has published under its name.</summary>
    private Obstacle? PointsElsewhere(List<Requirement> requirements) =>
        requirements
            .Where(each =>
                each.Url is not null
                && _question.Policy.IsBundled(each.Name)
                && !_catalog.IsNamed(each.Name)
            )
            .Select(each => new Obstacle(
                Problems.UnsupportedRequirement,
                $"requires {each.Name} from an address of its own",
                $"If you trust that address, require {each.Name} @ URL."
            ))
            .FirstOrDefault();

    /// <summary>A requirement is a dependency on a package, and one on each of its extras. The runtime's packages have none.</summary>
    private async Task<List<Dependency>> RequireAsync(
        Term? parent,
        Requirement requirement,
        Location location
    )
    {
        var name = requirement.Name;
        var isPinned =
            requirement.Versions.Pin is not null
            || requirement.Url is not null
            || _question.Stated(name).Pin is not null;
        _priorities.Note(name, isPinned || _question.Policy.Owned(name) is not null);
        if (!_packages.TryGetValue(name, out var package))
        {
            package = _packages[name] = Introduce(
                name,
                await _catalog.ReleasesAsync(name, location),
                location
            );
        }

        var versions = package.Matching(requirement.Versions);
        List<Dependency> dependencies =
        [
            new(parent, new(package, versions), requirement, location),
        ];
        foreach (var extra in _question.Policy.Owned(name) is null ? requirement.Extras : [])
        {
            _packages.TryAdd(
                $"{name}[{extra}]",
                new(name, package.Releases, location) { Base = package, Extra = extra }
            );
            dependencies.Add(
                new(parent, new(_packages[$"{name}[{extra}]"], versions), requirement, location)
            );
        }

        dependencies.ForEach(_solver.Add);
        return dependencies;
    }

    private Package Introduce(string name, IReadOnlyList<Release> releases, Location location)
    {
        var (options, range, locked) = (
            _question.Request.Options,
            _question.Policy.Range(name),
            _question.Locked(name)
        );
        var wantsPrereleases = options.Prereleases.Covers(name, options.OnlyFinal);
        var package = new Package(name, releases, location)
        {
            Preferences =
            [
                VersionSet.Where(releases, release => release.Version == locked),
                VersionSet.Where(releases, release => range?.Contains(release.Version) ?? true),
                VersionSet.Where(releases, release => !release.IsLastResort),
                VersionSet.Where(releases, release =>
                    release is { IsLastResort: true, File: null }
                ),
                VersionSet.Where(releases, release =>
                    wantsPrereleases || !release.Version.IsPrerelease
                ),
            ],
        };

        foreach (
            var alike in releases
                .GroupBy(_question.ObstacleTo)
                .Where(group => group.Key is not null)
        )
        {
            var members = alike.ToHashSet<Release>(ReferenceEqualityComparer.Instance);
            _solver.Add(new Unavailable(package, package.Where(members.Contains), alike.Key!));
        }

        if (range is not null && !_question.RangesWaived.Contains(name))
        {
            _solver.Add(new Constraint(package, range, null));
        }

        foreach (
            var constraint in _question.Policy.Requirements.Where(each =>
                each.IsConstraint && each.Name == name
            )
        )
        {
            _solver.Add(
                new Constraint(package, constraint.Requirement.Versions, constraint.Location)
            );
        }

        return package;
    }

    private DiagnosticException TooHard()
    {
        var mostTried = _packages
            .Values.OrderByDescending(package => package.Tried.Count)
            .Take(3)
            .Select(package => package.Name);
        return Problems.LimitExceeded.Exception(
            _question.Request.Context.Project.Location,
            $"The Python packages were not resolved in {MaximumSteps} steps.",
            $"Give lower bounds to {Wording.List(mostTried)}."
        );
    }
}
