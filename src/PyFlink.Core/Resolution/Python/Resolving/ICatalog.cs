using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Resolving;

/// <summary>What the resolver needs to know of packages. Each answer is worked out once, and may be asked for from any thread.</summary>
internal interface ICatalog
{
    /// <summary>Where packages are looked for, to follow "not found in".</summary>
    string Sources { get; }

    /// <summary>Every version, oldest first.</summary>
    Task<IReadOnlyList<Release>> ReleasesAsync(string name, Location location);

    /// <summary>A release's metadata, or what is wrong with it.</summary>
    Task<ReleaseDetails> DetailsAsync(Release release, Location location);

    /// <summary>Whether the package comes from files that the project names, and not from an index.</summary>
    bool IsNamed(string name);

    /// <summary>Whether reading a release's details ahead of need saves time, and costs little if they are not needed.</summary>
    bool IsWorthPrefetching(Release release);
}

/// <param name="Metadata">Null for the runtime's copy, whose requirements are met there.</param>
internal sealed record ReleaseDetails(PackageMetadata? Metadata, Obstacle? Obstacle = null);
