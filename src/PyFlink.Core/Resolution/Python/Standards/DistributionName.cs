using System.Globalization;

namespace PyFlink.Core.Resolution.Python.Standards;

/// <summary>What the name of a wheel or of a source archive says.</summary>
/// <param name="Name">Normalised.</param>
internal sealed record DistributionName(string FileName, string Name, PackageVersion Version)
{
    private static readonly string[] SourceSuffixes =
    [
        ".tar.gz",
        ".zip",
        ".tgz",
        ".tar.bz2",
        ".tar.xz",
        ".tar",
    ];

    public string Build { get; private init; } = "";

    /// <summary>Each pair of interpreter and ABI, such as <c>cp311-abi3</c>.</summary>
    public string[] Interpreters { get; private init; } = [];

    public string[] Platforms { get; private init; } = [];

    public bool IsWheel => Platforms.Length > 0;

    /// <summary>A build tag sorts by its leading number, and then as text.</summary>
    public long BuildNumber =>
        long.TryParse(
            new Scanner(Build).TakeWhile(char.IsAsciiDigit),
            CultureInfo.InvariantCulture,
            out var number
        )
            ? number
            : -1;

    public static bool IsWheelFile(string fileName) =>
        fileName.EndsWith(".whl", StringComparison.OrdinalIgnoreCase);

    public static bool IsSourceFile(string fileName) => SourceSuffix(fileName) is not null;

    /// <summary>The name becomes a path in the cache, so it may hold only what the specifications allow.</summary>
    public static bool IsSafe(string fileName) =>
        fileName is [not ('.' or '-'), ..] and { Length: <= 255 }
        && fileName.All(character =>
            PackageName.IsNameCharacter(character) || character is '+' or '!'
        );

    /// <summary>Null for any other kind of file, and for a version that PEP 440 does not allow.</summary>
    public static DistributionName? Parse(string fileName) =>
        !IsSafe(fileName) ? null
        : IsWheelFile(fileName) ? ParseWheel(fileName)
        : SourceSuffix(fileName) is { } suffix ? ParseSource(fileName, fileName[..^suffix.Length])
        : null;

    private static string? SourceSuffix(string fileName) =>
        Array.Find(SourceSuffixes, suffix =>
            fileName.EndsWith(suffix, StringComparison.OrdinalIgnoreCase)
        );

    private static DistributionName? ParseWheel(string fileName) =>
        fileName[..^4].ToLowerInvariant().Split('-')
            is [var name, var version, .. var build, var pythons, var abis, var platforms]
        && build is [] or [[>= '0' and <= '9', ..]]
        && PackageName.IsValid(name)
        && PackageVersion.Parse(version.Replace('_', '-')) is { } parsed
            ? new(fileName, PackageName.Normalize(name), parsed)
            {
                Build = string.Concat(build),
                Interpreters =
                [
                    .. pythons
                        .Split('.')
                        .SelectMany(python => abis.Split('.').Select(abi => $"{python}-{abi}")),
                ],
                Platforms = platforms.Split('.'),
            }
            : null;

    /// <summary>Both halves of an old name may hold hyphens, as in <c>python-dateutil-2.4.1-1</c>.</summary>
    private static DistributionName? ParseSource(string fileName, string stem)
    {
        for (var hyphen = stem.IndexOf('-'); hyphen > 0; hyphen = stem.IndexOf('-', hyphen + 1))
        {
            if (
                PackageVersion.Parse(stem[(hyphen + 1)..]) is { } version
                && PackageName.IsValid(stem[..hyphen])
            )
            {
                return new(fileName, PackageName.Normalize(stem[..hyphen]), version);
            }
        }

        return null;
    }
}
