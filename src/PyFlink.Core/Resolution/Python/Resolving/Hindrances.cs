namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>Why the target keeps a release out, whatever else the project requires.</summary>
/// <param name="Reason">A clause.</param>
internal sealed record Hindrance(Release Release, Problem Problem, string Reason, string Fix = "");

/// <summary>
/// Traces, through what the resolver has read, whether a release founders on the runtime's packages or on a missing wheel.
/// </summary>
internal sealed class Hindrances(Question question)
{
    private const int MaximumDepth = 50;

    private readonly Dictionary<Release, Hindrance?> _known = new(
        ReferenceEqualityComparer.Instance
    );
    private readonly string _engine = question.Policy.Engine.Name;

    public Hindrance? To(Package package, Release release, int depth = 0)
    {
        // The first entry also ends a cycle.
        if (depth < MaximumDepth && _known.TryAdd(release, null))
        {
            _known[release] = Find(package, release, depth);
        }

        return _known.GetValueOrDefault(release);
    }

    private Obstacle? ObstacleTo(Package package, Release release) =>
        question.ObstacleTo(release) ?? package.Refused.GetValueOrDefault(release);

    private Hindrance? Find(Package package, Release release, int depth)
    {
        var obstacle = ObstacleTo(package, release);
        if (obstacle is { IsForWantOfWheel: false })
        {
            return null;
        }

        if (
            question.Policy.Range(package.Name) is { } range
            && !range.Contains(release.Version)
            && !question.RangesWaived.Contains(package.Name)
        )
        {
            return new(
                release,
                Problems.HeldBackByRuntime,
                $"the packages of {_engine} require {package.Name}{range}"
            );
        }

        return obstacle is not null
            ? new(
                release,
                Problems.NewerVersionLacksWheel,
                $"{release} {obstacle.Text}",
                release.IsLastResort
                    ? $"Require {package.Name}=={release.Version} to use it all the same."
                    : obstacle.Fix
            )
            : package
                .Tried.GetValueOrDefault(release)
                ?.Select(dependency => Through(dependency, release, depth))
                .FirstOrDefault(found => found is not null);
    }

    /// <summary>A dependency hinders when every version that it accepts is hindered.</summary>
    private Hindrance? Through(Dependency dependency, Release parent, int depth)
    {
        var (package, requires) = (
            dependency.Package,
            $"{parent} requires {dependency.Requirement}"
        );
        if (question.Policy.Owned(package.Name) is { } owned)
        {
            return dependency.Versions.IsEmpty
                ? new(
                    parent,
                    Problems.HeldBackByRuntime,
                    $"{requires}, and {_engine} has {package.Name} {owned}"
                )
                : null;
        }

        var accepted = dependency
            .Versions.From(package.Releases)
            .Where(release => ObstacleTo(package, release) is not { IsForWantOfWheel: false });
        return
            accepted.All(release => To(package, release, depth + 1) is not null)
            && accepted.FirstOrDefault() is { } newest
            && To(package, newest, depth + 1) is { } inner
            ? inner with
            {
                Release = parent,
                Reason = $"{requires}, and {inner.Reason}",
            }
            : null;
    }
}
