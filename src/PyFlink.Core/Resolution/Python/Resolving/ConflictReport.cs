using PyFlink.Core.Resolution.Python.Solving;

namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>
/// Explains why there is no solution, as a chain of reasons from the project's requirements down to where they cannot be met.
/// </summary>
/// <param name="facts">Those that the solver's proof rests on.</param>
internal sealed class ConflictReport(Question question, List<Incompatibility> facts, string sources)
{
    private const int MaximumLines = 30;

    private readonly List<Dependency> _dependencies = [.. facts.OfType<Dependency>()];
    private readonly List<string> _lines = [];
    private readonly List<string> _fixes = [];
    private Problem? _firstProblem;

    public DiagnosticException ToException()
    {
        var roots = _dependencies
            .Where(each => each.Parent is null)
            .OrderBy(each => each.Location.Line)
            .ToList();
        _lines.AddRange(
            roots.Select(root =>
                $"the project requires {root.Requirement} ({Reasons.Place(root.Location)})"
            )
        );

        var order = roots.Select(root => root.Package.Name).Distinct().ToList();
        for (var i = 0; i < order.Count; i++)
        {
            DescribeLimits(order[i]);
            var own = _dependencies
                .Where(each => each.Parent?.Name == order[i])
                .OrderByDescending(each => each.ParentVersion.Newest)
                .ToList();
            _lines.AddRange(
                own.GroupBy(each => $"{each.Parent} {each.Package.Name}")
                    .SelectMany(Reasons.Requires)
            );
            order.AddRange(own.Select(each => each.Package.Name).Except([.. order]));
        }

        var contested = order.FindAll(IsContested);
        if (contested.Count > 0)
        {
            _lines.Add($"so no version of {Wording.List(contested, "or")} suits them all");
            _fixes.Insert(
                0,
                $"Loosen or remove {Wording.List(roots.Select(root => root.Requirement.ToString()).Distinct(), "or")}."
            );
        }

        var problem =
            contested.Count > 0
                ? Problems.PackageConflict
                : _firstProblem ?? Problems.PackageConflict;
        var lines = _lines.Distinct().ToList();
        var shown =
            lines.Count <= MaximumLines
                ? lines
                :
                [
                    .. lines[..(MaximumLines - 2)],
                    $"({lines.Count - MaximumLines + 1} more reasons)",
                    lines[^1],
                ];
        return problem.Exception(
            roots.LastOrDefault()?.Location ?? question.Request.Context.Project.Location,
            $"The Python packages cannot be resolved for {question.Policy.Engine.Name}:\n  {string.Join("\n  ", shown)}.",
            string.Join(' ', _fixes.Distinct().Take(3))
        );
    }

    /// <summary>Whether two demands on a package, each of which could be met alone, exclude each other.</summary>
    private bool IsContested(string name)
    {
        var dependencies = _dependencies.FindAll(each => each.Package.Name == name);
        var constraints = facts
            .OfType<Constraint>()
            .Where(each => each.Package.Name == name)
            .ToList();
        var parties =
            constraints.Count
            + dependencies
                .DistinctBy(each => each.Parent?.ToString() ?? $"{each.Requirement}")
                .Count();
        var demands = dependencies
            .Select(each => each.Versions)
            .Concat(constraints.Select(each => each.Package.Matching(each.Versions)))
            .Where(versions => !versions.IsEmpty)
            .ToList();
        return parties > 1 && demands.Count > 1 && demands.Aggregate((a, b) => a & b).IsEmpty;
    }

    /// <summary>What is wrong with a package itself: constraints, versions that do not exist, and versions that cannot be used.</summary>
    private void DescribeLimits(string name)
    {
        var demands = _dependencies.FindAll(each => each.Package.Name == name);
        var package = demands[0].Package.Base ?? demands[0].Package;
        _lines.AddRange(
            facts
                .OfType<Constraint>()
                .Where(each => each.Package == package)
                .Select(each =>
                    $"a constraint allows only {name}{each.Versions} ({Reasons.Place(each.Location!)})"
                )
        );

        if (question.Policy.Owned(name) is { } owned)
        {
            Add(
                Problems.PackageConflict,
                $"{question.Policy.Engine.Name} has {name} {owned}, which is not replaced",
                $"Allow versions that accept it, or ship your own with <PythonPackage Include=\"{name}\" Bundle=\"true\" />."
            );
        }
        else if (package.Releases.Count == 0)
        {
            Add(
                Problems.PackageNotFound,
                $"{name} was not found in {sources}",
                question.Request.Target.StandardLibrary.Contains(name)
                    ? $"{name} is part of Python itself: remove the requirement."
                    : $"Check the spelling of {name}, and PythonIndexUrl, PythonExtraIndexUrls and PythonWheelhouse."
            );
        }
        else if (demands.TrueForAll(each => each.Versions.IsEmpty))
        {
            var known = package.Releases.Select(release => release.Version.ToString()).ToList();
            Add(
                Problems.PackageNotFound,
                $"{name} has no such version, only {Wording.List(known.Count > 6 ? [known[0], "...", .. known[^4..]] : known)}",
                $"Ask for a version of {name} that exists."
            );
        }

        DescribeObstacles(package, demands);
    }

    private void DescribeObstacles(Package package, List<Dependency> demands)
    {
        var wanted = demands.Aggregate(VersionSet.None, (all, each) => all | each.Versions);
        var obstacles = facts
            .OfType<Unavailable>()
            .Where(each => each.Package.Name == package.Name && each.Versions.Overlaps(wanted));
        foreach (
            var alike in obstacles
                .OrderByDescending(each => (each.Versions & wanted).Newest)
                .GroupBy(each => each.Obstacle)
        )
        {
            var versions =
                alike.Aggregate(VersionSet.None, (all, each) => all | each.Versions) & wanted;
            Add(
                alike.Key.Problem,
                $"{Reasons.Name(package, versions)} {alike.Key.Text}",
                alike.Key.Fix
            );
            var older = package
                .Releases.Take(versions.Oldest)
                .LastOrDefault(each => each is { Obstacle: null, Version.IsPrerelease: false });
            if (
                older is not null
                && alike.Key.IsForWantOfWheel
                && !package.Refused.ContainsKey(older)
            )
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
