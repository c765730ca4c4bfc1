namespace PyFlink.Core.Resolution.Python.Standards;

/// <summary>What a wheel's METADATA says that matters to resolving.</summary>
internal sealed class PackageMetadata(string text)
{
    private readonly MetadataHeaders _headers = new(text);

    public SpecifierSet RequiresPython =>
        SpecifierSet.ParseLeniently(_headers.First("Requires-Python") ?? "");

    /// <summary>Why the metadata is not that of this file, or null. A local version is often added to the file's name alone.</summary>
    public string? Disagreement(string package, PackageVersion expected)
    {
        string name = _headers.First("Name") ?? "no name",
            version = _headers.First("Version") ?? "no version";
        return
            PackageName.Normalize(name) == package
            && PackageVersion.Parse(version) is { } parsed
            && (parsed == expected || parsed == expected.Public)
            ? null
            : $"its metadata says {name} {version}";
    }

    /// <summary>Old tools did not write Provides-Extra, so an extra that a requirement mentions counts too.</summary>
    public bool HasExtra(string extra, MarkerEnvironment environment) =>
        Extras.Contains(extra) || Readable(environment with { Extra = extra }).Count > 0;

    public IEnumerable<string> Extras =>
        _headers.All("Provides-Extra").Select(PackageName.Normalize);

    /// <summary>The package's own requirements or, when the environment names an extra, those that the extra adds.</summary>
    /// <exception cref="FormatException">One that might apply is past mending.</exception>
    public List<Requirement> Requirements(MarkerEnvironment environment)
    {
        var requirements = new List<Requirement>();
        var withoutExtra = environment with { Extra = "" };
        foreach (var line in _headers.All("Requires-Dist"))
        {
            if (
                Parse(line, environment.Extra) is { } requirement
                && requirement.AppliesTo(environment)
                && (environment.Extra.Length == 0 || !requirement.AppliesTo(withoutExtra))
            )
            {
                requirements.Add(requirement);
            }
        }

        return requirements;
    }

    /// <summary>The same, or none when one is past mending: for looking ahead, before the release is judged.</summary>
    public List<Requirement> Readable(MarkerEnvironment environment)
    {
        try
        {
            return Requirements(environment);
        }
        catch (FormatException)
        {
            return [];
        }
    }

    /// <summary>Those of the package and of some of its extras.</summary>
    public IEnumerable<Requirement> Readable(
        MarkerEnvironment environment,
        IEnumerable<string> extras
    ) => extras.Prepend("").SelectMany(extra => Readable(environment with { Extra = extra }));

    private static Requirement? Parse(string line, string extra)
    {
        try
        {
            return line.Length == 0 ? null : Requirement.ParseLeniently(line);
        }
        catch (FormatException exception)
        {
            // A broken line of an extra that nobody asks for harms nobody.
            var marker = line[(line.LastIndexOf(';') + 1)..];
            var isForOtherExtra =
                marker.Length < line.Length
                && marker.Contains("extra", StringComparison.Ordinal)
                && (
                    extra.Length == 0
                    || !PackageName.Normalize(marker).Contains(extra, StringComparison.Ordinal)
                );
            return isForOtherExtra
                ? null
                : throw new FormatException(
                    $"its requirement '{line}' is not valid: {exception.Message}"
                );
        }
    }
}
