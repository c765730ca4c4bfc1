using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>What the resolver asks of packages, from any thread. Answers are remembered.</summary>
internal interface IPackageProvider
{
    /// <summary>Where packages are looked for, to follow "not found in".</summary>
    string Sources { get; }

    /// <summary>Every version, oldest first.</summary>
    Task<IReadOnlyList<Release>> ReleasesAsync(string name, Location location);

    /// <summary>A release's metadata, or what is wrong with it.</summary>
    Task<ReleaseDetails> DetailsAsync(Release release, Location location);

    /// <summary>Whether the project names the package's files, so that no index is asked.</summary>
    bool HasExplicitFiles(string name);

    /// <summary>Whether reading its details early saves time, and costs little if unused.</summary>
    bool IsWorthPrefetching(Release release);
}

/// <param name="Metadata">Null for the runtime's copy, whose requirements are met there.</param>
internal sealed record ReleaseDetails(
    PackageMetadata? Metadata,
    UnavailableReason? Unavailable = null
)
{
    /// <summary>What it and some of its extras require, or nothing if it cannot be used.</summary>
    public IEnumerable<Requirement> Requirements(
        MarkerEnvironment environment,
        IEnumerable<string> extras
    )
    {
        if (Metadata is null || Unavailable is not null)
        {
            return [];
        }

        var environments = extras.Prepend("").Select(extra => environment with { Extra = extra });
        return environments.SelectMany(Metadata.RequirementsOrNone);
    }
}
