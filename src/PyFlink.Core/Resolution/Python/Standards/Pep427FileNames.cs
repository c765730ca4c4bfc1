namespace PyFlink.Core.Resolution.Python.Standards;

/// <summary>What the name of a wheel (PEP 427) or of a source archive (PEP 625) says.</summary>
/// <param name="Name">Normalised.</param>
internal sealed record DistributionName(string FileName, string Name, PackageVersion Version)
{
    private const string WheelSuffix = ".whl";
    private const int MaximumLength = 255;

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
    public long BuildNumber => Scanner.Number(new Scanner(Build).TakeDigits()) ?? -1;

    public static bool IsWheelFile(string fileName) =>
        fileName.EndsWith(WheelSuffix, StringComparison.OrdinalIgnoreCase);

    public static bool IsSourceFile(string fileName) => SourceSuffix(fileName) is not null;

    /// <summary>The name becomes a path in the cache, so it may hold nothing unusual.</summary>
    public static bool IsSafe(string fileName) =>
        fileName.Length is > 0 and <= MaximumLength
        && fileName[0] is not ('.' or '-')
        && fileName.All(each => PackageName.IsNameCharacter(each) || each is '+' or '!');

    /// <summary>Null for any other kind of file, and for a version that PEP 440 forbids.</summary>
    public static DistributionName? Parse(string fileName)
    {
        if (!IsSafe(fileName))
        {
            return null;
        }

        return IsWheelFile(fileName) ? ParseWheel(fileName) : ParseSource(fileName);
    }

    private static string? SourceSuffix(string fileName) =>
        Array.Find(SourceSuffixes, suffix =>
            fileName.EndsWith(suffix, StringComparison.OrdinalIgnoreCase)
        );

    /// <summary>name-version(-build)?-python-abi-platform.whl, with dots between tags.</summary>
    private static DistributionName? ParseWheel(string fileName)
    {
        var parts = fileName[..^WheelSuffix.Length].ToLowerInvariant().Split('-');
        var hasBuild = parts is [_, _, [>= '0' and <= '9', ..], _, _, _];
        if ((parts.Length != 5 && !hasBuild) || !PackageName.IsValid(parts[0]))
        {
            return null;
        }

        if (PackageVersion.Parse(parts[1].Replace('_', '-')) is not { } version)
        {
            return null;
        }

        var (pythons, abis) = (parts[^3].Split('.'), parts[^2].Split('.'));
        return new(fileName, PackageName.Normalize(parts[0]), version)
        {
            Build = hasBuild ? parts[2] : "",
            Interpreters = [.. pythons.SelectMany(python => abis.Select(abi => $"{python}-{abi}"))],
            Platforms = parts[^1].Split('.'),
        };
    }

    /// <summary>Both halves of an old name may hold hyphens: python-dateutil-2.4.1-1.</summary>
    private static DistributionName? ParseSource(string fileName)
    {
        var stem = SourceSuffix(fileName) is { } suffix ? fileName[..^suffix.Length] : "";
        for (var hyphen = stem.IndexOf('-'); hyphen > 0; hyphen = stem.IndexOf('-', hyphen + 1))
        {
            var version = PackageVersion.Parse(stem[(hyphen + 1)..]);
            if (version is not null && PackageName.IsValid(stem[..hyphen]))
            {
                return new(fileName, PackageName.Normalize(stem[..hyphen]), version);
            }
        }

        return null;
    }
}
