namespace PyFlink.Core.Resolution.Python.Standards;

/// <summary>What a wheel's METADATA (PEP 566) says that matters to resolving.</summary>
internal sealed class PackageMetadata(string text)
{
    private readonly MetadataHeaders _headers = new(text);

    public SpecifierSet RequiresPython =>
        SpecifierSet.ParseLeniently(_headers.First("Requires-Python") ?? "");

    /// <summary>Why the metadata is not that of this file, or null.</summary>
    public string? Mismatch(string package, PackageVersion expected)
    {
        var name = _headers.First("Name") ?? "no name";
        var version = _headers.First("Version") ?? "no version";
        var parsed = PackageVersion.Parse(version);

        // A local version is often added to the file's name alone.
        var isVersion = parsed == expected || parsed == expected.Public;
        var isName = PackageName.Normalize(name) == package;
        return isName && isVersion ? null : $"its metadata says {name} {version}";
    }

    /// <summary>Old tools wrote no Provides-Extra, so a mention in a marker counts too.</summary>
    public bool HasExtra(string extra, MarkerEnvironment environment) =>
        Extras.Contains(extra) || RequirementsOrNone(environment with { Extra = extra }).Count > 0;

    public IEnumerable<string> Extras =>
        _headers.All("Provides-Extra").Select(PackageName.Normalize);

    /// <summary>Its own requirements, or those that the environment's extra adds.</summary>
    /// <exception cref="FormatException">One that might apply is past mending.</exception>
    public List<Requirement> Requirements(MarkerEnvironment environment)
    {
        var withoutExtra = environment with { Extra = "" };
        bool IsAdded(Requirement each) =>
            environment.Extra.Length == 0 || !each.AppliesTo(withoutExtra);

        return _headers
            .All("Requires-Dist")
            .Select(line => Parse(line, environment.Extra))
            .OfType<Requirement>()
            .Where(each => each.AppliesTo(environment) && IsAdded(each))
            .ToList();
    }

    /// <summary>For looking ahead, before a release with a broken one is rejected.</summary>
    public List<Requirement> RequirementsOrNone(MarkerEnvironment environment)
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

    private static Requirement? Parse(string line, string extra)
    {
        try
        {
            return line.Length == 0 ? null : Requirement.ParseLeniently(line);
        }
        catch (FormatException) when (IsForOtherExtra(line, extra))
        {
            // A broken line of an extra that nobody asks for harms nobody.
            return null;
        }
        catch (FormatException error)
        {
            throw new FormatException($"its requirement '{line}' is not valid: {error.Message}");
        }
    }

    private static bool IsForOtherExtra(string line, string extra)
    {
        var marker = line.Contains(';') ? line[(line.LastIndexOf(';') + 1)..] : "";
        var namesThis = extra.Length > 0 && PackageName.Normalize(marker).Contains(extra);
        return marker.Contains("extra") && !namesThis;
    }
}

/// <summary>The e-mail headers of METADATA, PKG-INFO and WHEEL, up to an empty line.</summary>
internal sealed class MetadataHeaders
{
    private const int MaximumFoldedLength = 4096;

    private readonly Dictionary<string, List<string>> _values = new(
        StringComparer.OrdinalIgnoreCase
    );

    public MetadataHeaders(string text)
    {
        using var reader = new StringReader(text.TrimStart('\uFEFF'));
        List<string>? current = null;
        while (reader.ReadLine() is { Length: > 0 } line)
        {
            if (line[0] is ' ' or '\t')
            {
                // Only short fields are wanted; a folded licence may run to thousands of lines.
                if (current is [.., { Length: < MaximumFoldedLength }])
                {
                    current[^1] = (current[^1] + line).Trim();
                }
            }
            else if (line.Split(':', 2) is [{ Length: > 0 } name, var value])
            {
                _values.TryAdd(name, []);
                current = _values[name];
                current.Add(value.Trim());
            }
        }
    }

    public IReadOnlyList<string> All(string name) => _values.GetValueOrDefault(name) ?? [];

    public string? First(string name) => All(name) is [{ Length: > 0 } first, ..] ? first : null;
}
