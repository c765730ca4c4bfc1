namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>Why the target keeps a release out, whatever else the project requires.</summary>
/// <param name="Text">A clause.</param>
internal sealed record HeldBackReason(
    Release Release,
    Problem Problem,
    string Text,
    string Fix = ""
);

/// <summary>
/// Traces, through what the resolver has read, whether a release is held back by the runtime's
/// packages or by a missing wheel.
/// </summary>
internal sealed class HeldBackReasons(ResolverInput input)
{
    private const int MaximumDepth = 50;

    private readonly Dictionary<Release, HeldBackReason?> _known = new(
        ReferenceEqualityComparer.Instance
    );
    private readonly string _engine = input.Policy.Engine.Name;

    public HeldBackReason? For(Package package, Release release, int depth = 0)
    {
        // The first entry also ends a cycle.
        if (depth < MaximumDepth && _known.TryAdd(release, null))
        {
            _known[release] = Find(package, release, depth);
        }

        return _known.GetValueOrDefault(release);
    }

    private UnavailableReason? WhyUnavailable(Package package, Release release) =>
        input.WhyUnavailable(release) ?? package.Rejected.GetValueOrDefault(release);

    private HeldBackReason? Find(Package package, Release release, int depth)
    {
        var unavailable = WhyUnavailable(package, release);
        if (unavailable is { LacksWheel: false })
        {
            return null;
        }

        if (input.EnforcedRange(package.Name) is { } range && !range.Contains(release.Version))
        {
            var text = $"the packages of {_engine} require {package.Name}{range}";
            return new(release, Problems.HeldBackByRuntime, text);
        }

        if (unavailable is not null)
        {
            var text = $"{release} {unavailable.Text}";
            var fix = release.IsLastResort
                ? $"Require {package.Name}=={release.Version} to use it all the same."
                : unavailable.Fix;
            return new(release, Problems.NewerVersionLacksWheel, text, fix);
        }

        var dependencies = package.Tried.GetValueOrDefault(release) ?? [];
        return dependencies
            .Select(dependency => Through(dependency, release, depth + 1))
            .FirstOrDefault(found => found is not null);
    }

    /// <summary>A dependency holds its parent back when all its versions are held back.</summary>
    private HeldBackReason? Through(Dependency dependency, Release parent, int depth)
    {
        var package = dependency.Package;
        var requires = $"{parent} requires {dependency.Requirement}";
        if (input.Policy.Owned(package.Name) is { } owned)
        {
            var text = $"{requires}, and {_engine} has {package.Name} {owned}";
            return dependency.Versions.IsEmpty
                ? new(parent, Problems.HeldBackByRuntime, text)
                : null;
        }

        HeldBackReason? newest = null;
        foreach (var release in dependency.Versions.From(package.Releases))
        {
            if (WhyUnavailable(package, release) is { LacksWheel: false })
            {
                continue;
            }

            if (For(package, release, depth) is not { } reason)
            {
                return null;
            }

            newest ??= reason with { Release = parent, Text = $"{requires}, and {reason.Text}" };
        }

        return newest;
    }
}
