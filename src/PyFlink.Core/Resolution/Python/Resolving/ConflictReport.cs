using PyFlink.Core.Resolution.Python.Solving;

namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>Explains a failure, from the project's requirements down to the conflict.</summary>
/// <param name="causes">The external incompatibilities that the solver's proof rests on.</param>
internal sealed class ConflictReport(
    ResolverInput input,
    List<Incompatibility> causes,
    string sources
)
{
    private const int MaximumLines = 30;
    private const int MaximumFixes = 3;

    private readonly List<Dependency> _dependencies = [.. causes.OfType<Dependency>()];
    private readonly List<Constraint> _constraints = [.. causes.OfType<Constraint>()];
    private readonly List<string> _lines = [];
    private readonly List<string> _fixes = [];
    private Problem? _firstProblem;

    public DiagnosticException ToException()
    {
        var roots = _dependencies
            .Where(each => each.Parent is null)
            .OrderBy(each => each.Location.Line)
            .ToList();
        foreach (var root in roots)
        {
            var place = ConflictWording.Place(root.Location);
            _lines.Add($"the project requires {root.Requirement} ({place})");
        }

        var names = roots.Select(root => root.Package.Name).Distinct().ToList();
        for (var i = 0; i < names.Count; i++)
        {
            DescribeLimits(names[i]);
            var own = _dependencies
                .Where(each => each.Parent?.Name == names[i])
                .OrderByDescending(each => each.ParentVersion.Newest)
                .ToList();
            var edges = own.GroupBy(each => $"{each.Parent} {each.Package.Name}");
            _lines.AddRange(edges.SelectMany(ConflictWording.Requires));
            names.AddRange(own.Select(each => each.Package.Name).Except([.. names]));
        }

        var problem = _firstProblem ?? Problems.PackageConflict;
        var contested = names.FindAll(IsContested);
        if (contested.Count > 0)
        {
            var requirements = roots.Select(root => root.Requirement.ToString()).Distinct();
            problem = Problems.PackageConflict;
            _lines.Add($"so no version of {Wording.List(contested, "or")} suits them all");
            _fixes.Insert(0, $"Loosen or remove {Wording.List(requirements, "or")}.");
        }

        var reasons = string.Join("\n  ", Shortened([.. _lines.Distinct()]));
        return problem.Exception(
            roots.LastOrDefault()?.Location ?? input.Request.Context.Project.Location,
            $"The Python packages cannot be resolved for {input.Policy.Engine.Name}:\n  {reasons}.",
            string.Join(' ', _fixes.Distinct().Take(MaximumFixes))
        );
    }

    private static List<string> Shortened(List<string> lines)
    {
        if (lines.Count <= MaximumLines)
        {
            return lines;
        }

        var omitted = lines.Count - MaximumLines + 1;
        return [.. lines[..(MaximumLines - 2)], $"({omitted} more reasons)", lines[^1]];
    }

    /// <summary>Whether demands that could each be met alone exclude each other.</summary>
    private bool IsContested(string name)
    {
        var dependencies = _dependencies.FindAll(each => each.Package.Name == name);
        var constraints = _constraints.FindAll(each => each.Package.Name == name);
        var dependents = dependencies.DistinctBy(each =>
            each.Parent?.ToString() ?? $"{each.Requirement}"
        );
        var parties = constraints.Count + dependents.Count();
        var demands = dependencies
            .Select(each => each.Versions)
            .Concat(constraints.Select(each => each.Package.Matching(each.Versions)))
            .Where(versions => !versions.IsEmpty)
            .ToList();
        return parties > 1 && demands.Count > 1 && demands.Aggregate((a, b) => a & b).IsEmpty;
    }

    /// <summary>A package's constraints, and its missing and unusable versions.</summary>
    private void DescribeLimits(string name)
    {
        var demands = _dependencies.FindAll(each => each.Package.Name == name);
        var package = demands[0].Package.Base ?? demands[0].Package;
        foreach (var constraint in _constraints.Where(each => each.Package == package))
        {
            var place = ConflictWording.Place(constraint.Location!);
            _lines.Add($"a constraint allows only {name}{constraint.Versions} ({place})");
        }

        if (input.Policy.Owned(name) is { } owned)
        {
            Add(
                Problems.PackageConflict,
                $"{input.Policy.Engine.Name} has {name} {owned}, which is not replaced",
                "Allow versions that accept it, or ship your own with "
                    + $"<PythonPackage Include=\"{name}\" Bundle=\"true\" />."
            );
        }
        else if (package.Releases.Count == 0)
        {
            var fix = input.Request.Target.StandardLibrary.Contains(name)
                ? $"{name} is part of Python itself: remove the requirement."
                : $"Check the spelling of {name}, and PythonIndexUrl, "
                    + "PythonExtraIndexUrls and PythonWheelhouse.";
            Add(Problems.PackageNotFound, $"{name} was not found in {sources}", fix);
        }
        else if (demands.TrueForAll(each => each.Versions.IsEmpty))
        {
            var known = package.Releases.Select(release => release.Version.ToString()).ToList();
            var shown = known.Count > 6 ? [known[0], "...", .. known[^4..]] : known;
            Add(
                Problems.PackageNotFound,
                $"{name} has no such version, only {Wording.List(shown)}",
                $"Ask for a version of {name} that exists."
            );
        }

        DescribeUnavailable(package, VersionSet.Union(demands.Select(each => each.Versions)));
    }

    private void DescribeUnavailable(Package package, VersionSet wanted)
    {
        var byReason = causes
            .OfType<UnavailableVersions>()
            .Where(each => each.Package.Name == package.Name && each.Versions.Overlaps(wanted))
            .OrderByDescending(each => (each.Versions & wanted).Newest)
            .GroupBy(each => each.Reason, each => each.Versions);
        foreach (var alike in byReason)
        {
            var reason = alike.Key;
            var versions = VersionSet.Union(alike) & wanted;
            Add(
                reason.Problem,
                $"{ConflictWording.Name(package, versions)} {reason.Text}",
                reason.Fix
            );
            var older = package
                .Releases.Take(versions.Oldest)
                .LastOrDefault(each => each is { Unavailable: null, Version.IsPrerelease: false });
            if (older is not null && reason.LacksWheel && !package.Rejected.ContainsKey(older))
            {
                _fixes.Add($"{older} has a wheel for the target.");
            }
        }
    }

    private void Add(Problem problem, string line, string fix)
    {
        _firstProblem ??= problem;
        _lines.Add(line);
        _fixes.Add(fix);
    }
}
