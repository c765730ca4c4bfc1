using PyFlink.Core.Resolution.Python.Solving;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>One run of PubGrub: adds incompatibilities as they are needed, and decides.</summary>
internal sealed class SolverRun(
    ResolverInput input,
    IPackageProvider provider,
    Prefetcher prefetcher
)
{
    private const int MaximumSteps = 50_000;

    private readonly OrderedDictionary<string, Package> _packages = [];
    private readonly HashSet<string> _tiedExtras = [];
    private readonly Priorities _priorities = new();
    private readonly RuntimePolicy _policy = input.Policy;

    private Solver Solver => field ??= new(NoteConflict);

    /// <summary>The packages and extras of the solution.</summary>
    public IEnumerable<Package> Decided => _packages.Values.Where(package => package.IsDecided);

    /// <returns>What makes a solution impossible, or null when there is one.</returns>
    public async Task<List<Incompatibility>?> RunAsync(CancellationToken cancellation)
    {
        var roots = _policy.Requirements.Where(each => !each.IsConstraint).ToList();
        roots.ForEach(root => prefetcher.Prefetch(root.Requirement, root.Location));
        foreach (var root in roots)
        {
            await RequireAsync(null, root.Requirement, root.Location);
        }

        for (var steps = 0; Solver.Propagate(cancellation); steps++)
        {
            _priorities.TakePostponed().ForEach(Solver.Undo);
            if (_priorities.Next(_packages.Values) is not { } package)
            {
                return null;
            }

            if (steps >= MaximumSteps)
            {
                throw TooManySteps();
            }

            await StepAsync(package);
        }

        return Solver.Failure!.Externals();
    }

    private void NoteConflict(Variable rejected, Incompatibility cause) =>
        _priorities.NoteConflict(
            (Package)rejected,
            cause.Terms.Select(term => (Package)term.Variable)
        );

    /// <summary>Adds incompatibilities, which must be propagated first, or decides.</summary>
    private async Task StepAsync(Package package)
    {
        if (package.Base is { } whole && _tiedExtras.Add($"{package} {whole.Chosen.Version}"))
        {
            Solver.Add(new SameVersion(package, whole.Allowed));
            return;
        }

        var environment = input.Request.Environment;
        var version = await CandidateSelector.ChooseAsync(package, provider, environment);
        var isKnown = package.Tried.ContainsKey(package.Releases[version]);
        if (isKnown || await AddVersionAsync(package, version))
        {
            Solver.Decide(package, version);
        }
    }

    /// <summary>Adds what a version requires, or why it cannot be used.</summary>
    /// <returns>Whether it might fit the decisions so far.</returns>
    private async Task<bool> AddVersionAsync(Package package, int version)
    {
        var release = package.Releases[version];
        var chosen = new Term(package, VersionSet.Of(version));
        prefetcher.PrefetchOlder(package, version);
        var (metadata, reason) = await provider.DetailsAsync(release, package.Location);
        List<Requirement> requirements = [];
        try
        {
            var environment = input.Request.Environment with { Extra = package.Extra };
            requirements = metadata?.Requirements(environment) ?? [];
            reason ??= UntrustedUrl(requirements);
        }
        catch (FormatException exception)
        {
            reason ??= UnavailableReason.Invalid(exception.Message);
        }

        if (reason is not null)
        {
            package.Rejected[release] = reason;
            Solver.Add(new UnavailableVersions(package, chosen.Choices, reason));
            return false;
        }

        requirements.ForEach(requirement => prefetcher.Prefetch(requirement, package.Location));
        List<Dependency> dependencies = [];
        package.Tried[release] = dependencies;
        foreach (var requirement in requirements.Where(each => !_policy.IsLeftOut(each.Name)))
        {
            dependencies.AddRange(await RequireAsync(chosen, requirement, package.Location));
        }

        var unmet = dependencies.Find(dependency => dependency.IsUnmet);
        _priorities.NoteConflict(package, unmet is null ? [] : [unmet.Package]);
        return unmet is null;
    }

    /// <summary>Asking an index instead would fetch what a stranger put under that name.</summary>
    private UnavailableReason? UntrustedUrl(List<Requirement> requirements)
    {
        bool IsUntrusted(Requirement each) =>
            each.Url is not null
            && _policy.IsBundled(each.Name)
            && !provider.HasExplicitFiles(each.Name);

        if (requirements.Find(IsUntrusted) is not { Name: var name })
        {
            return null;
        }

        return new(
            Problems.UnsupportedRequirement,
            $"requires {name} from an address of its own",
            $"If you trust that address, require {name} @ URL."
        );
    }

    /// <summary>Adds a dependency on the package, and one on each of its extras.</summary>
    private async Task<List<Dependency>> RequireAsync(
        Term? parent,
        Requirement requirement,
        Location location
    )
    {
        var name = requirement.Name;
        var isOwned = _policy.Owned(name) is not null;
        var pin = requirement.Versions.Pin ?? input.ProjectVersions(name).Pin;
        _priorities.Note(name, isPinned: isOwned || pin is not null || requirement.Url is not null);
        if (!_packages.TryGetValue(name, out var package))
        {
            package = AddPackage(name, await provider.ReleasesAsync(name, location), location);
        }

        var versions = package.Matching(requirement.Versions);
        Dependency On(Package wanted) => new(parent, new(wanted, versions), requirement, location);

        // The runtime's packages have no extras.
        List<Dependency> dependencies = [On(package)];
        foreach (var extra in isOwned ? [] : requirement.Extras)
        {
            var key = $"{name}[{extra}]";
            var part = new Package(name, package.Releases, location)
            {
                Base = package,
                Extra = extra,
            };
            _packages.TryAdd(key, part);
            dependencies.Add(On(_packages[key]));
        }

        dependencies.ForEach(Solver.Add);
        return dependencies;
    }

    private Package AddPackage(string name, IReadOnlyList<Release> releases, Location location)
    {
        var package = new Package(name, releases, location)
        {
            Preferences = Preferences(name, releases),
        };
        _packages[name] = package;
        foreach (var alike in releases.GroupBy(input.WhyUnavailable))
        {
            if (alike.Key is { } reason)
            {
                var members = alike.ToHashSet<Release>(ReferenceEqualityComparer.Instance);
                var versions = package.Where(members.Contains);
                Solver.Add(new UnavailableVersions(package, versions, reason));
            }
        }

        if (input.EnforcedRange(name) is { } range)
        {
            Solver.Add(new Constraint(package, range, null));
        }

        var constraints = _policy.Requirements.Where(each => each.IsConstraint);
        foreach (var (requirement, line) in constraints.Where(each => each.Name == name))
        {
            Solver.Add(new Constraint(package, requirement.Versions, line));
        }

        return package;
    }

    private VersionSet[] Preferences(string name, IReadOnlyList<Release> releases)
    {
        var options = input.Request.Options;
        var wantsPrereleases = options.Prereleases.Covers(name, options.OnlyFinal);
        var locked = input.LockedVersion(name);
        var range = _policy.Range(name) ?? SpecifierSet.Any;
        return
        [
            VersionSet.Where(releases, each => each.Version == locked),
            VersionSet.Where(releases, each => range.Contains(each.Version)),
            VersionSet.Where(releases, each => !each.IsLastResort),
            VersionSet.Where(releases, each => each is { IsLastResort: true, File: null }),
            VersionSet.Where(releases, each => wantsPrereleases || !each.Version.IsPrerelease),
        ];
    }

    private DiagnosticException TooManySteps()
    {
        var mostTried = _packages
            .Values.OrderByDescending(package => package.Tried.Count)
            .Take(3)
            .Select(package => package.Name);
        return Problems.LimitExceeded.Exception(
            input.Request.Context.Project.Location,
            $"The Python packages were not resolved in {MaximumSteps} steps.",
            $"Give lower bounds to {Wording.List(mostTried)}."
        );
    }
}
