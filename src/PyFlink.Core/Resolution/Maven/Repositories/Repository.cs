namespace PyFlink.Core.Resolution.Maven.Repositories;

/// <summary>A repository as declared, before its mirror, credentials or proxy.</summary>
/// <param name="Url">It may hold a password: never show it.</param>
internal sealed record Repository(string Id, string Url, Location Location)
{
    public const string CentralId = "central";
    public const string CentralUrl = "https://repo.maven.apache.org/maven2";

    public bool Releases { get; init; } = true;

    public bool Snapshots { get; init; } = true;

    public bool AllowInsecure { get; init; }

    /// <summary>
    /// Named by the user, not by somebody's POM. Only such a repository is given credentials, or
    /// may fail a build by being down.
    /// </summary>
    public bool IsConfigured { get; init; }

    public override string ToString() => Id;

    public static IEnumerable<Repository> ReadAll(Tag owner) =>
        owner.List("repositories", "repository").Select(Read);

    public Repository Interpolate(Interpolator values) =>
        this with
        {
            Id = values.Expand(Id),
            Url = values.Expand(Url),
        };

    private static Repository Read(Tag tag) =>
        new(tag.Value("id") ?? "", tag.Value("url") ?? "", tag.Location)
        {
            Releases = tag["releases"]?.Flag("enabled", byDefault: true) ?? true,
            Snapshots = tag["snapshots"]?.Flag("enabled", byDefault: true) ?? true,
        };
}
