using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python;

/// <summary>A wheel or source archive, with what its index or lock file says of it.</summary>
/// <param name="Package">Normalised.</param>
internal sealed record PackageFile(string Package, string FileName, Uri Url)
{
    /// <summary>Null for an archive that the user named, and whose name tells nothing.</summary>
    public DistributionName? Name { get; init; }

    public Checksum? Hash { get; init; }

    public string? RequiresPython { get; init; }

    /// <summary>Why the publisher withdrew it, which may be "", or null.</summary>
    public string? Yanked { get; init; }

    /// <summary>Whether METADATA is served beside it (PEP 658).</summary>
    public bool HasMetadata { get; init; }

    public Checksum? MetadataHash { get; init; }

    /// <summary>Those of its index.</summary>
    public Credentials? Credentials { get; init; }

    /// <summary>A requirement gives its URL or path.</summary>
    public bool IsDirect { get; init; }

    public bool IsWheel => DistributionName.IsWheelFile(FileName);

    /// <summary>Null when it is no distribution. The URL's fragment may state its hash.</summary>
    public static PackageFile? Listed(string fileName, Uri url) =>
        DistributionName.Parse(fileName) is { } name
            ? new(name.Name, fileName, url) { Name = name, Hash = HashIn(url.Fragment) }
            : null;

    /// <summary>The best hash in a text such as <c>#egg=a&amp;sha256=...</c>.</summary>
    public static Checksum? HashIn(string pairs)
    {
        string? Pair(string key) =>
            Array.Find(pairs.Split('#', '&'), pair =>
                pair.StartsWith(key, StringComparison.Ordinal)
            );
        return BestHash(algorithm => Pair(algorithm + "=")?.Split('=')[1]);
    }

    /// <summary>SHA-256 comes first because the cache is keyed by it.</summary>
    public static Checksum? BestHash(Func<string, string?> hexFor)
    {
        Checksum? Of(string algorithm) => Checksum.Of(algorithm, hexFor(algorithm));
        return Of("sha256") ?? Of("sha512") ?? Of("sha384") ?? Of("sha1") ?? Of("md5");
    }

    public override string ToString() => FileName;
}
