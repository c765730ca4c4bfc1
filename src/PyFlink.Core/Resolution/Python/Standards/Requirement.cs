namespace PyFlink.Core.Resolution.Python.Standards;

/// <summary>A dependency specification (PEP 508), such as <c>requests[socks]&gt;=2; python_version &lt; "3.12"</c>.</summary>
/// <param name="Name">Normalised, as are the extras.</param>
internal sealed record Requirement(string Name, SpecifierSet Versions)
{
    public IReadOnlyList<string> Extras { get; init; } = [];

    /// <summary>What follows <c>@</c>.</summary>
    public string? Url { get; init; }

    public Marker? Marker { get; init; }

    /// <exception cref="FormatException">Its message says what is wrong, as the end of a sentence.</exception>
    public static Requirement Parse(string text) => Parse(text, SpecifierSet.Parse);

    /// <summary>For published metadata: see <see cref="SpecifierSet.ParseLeniently"/>.</summary>
    public static Requirement ParseLeniently(string text) =>
        Parse(text, SpecifierSet.ParseLeniently);

    /// <param name="list">Names between commas.</param>
    public static IReadOnlyList<string> ParseExtras(string list) =>
        [
            .. list.Split(
                    ',',
                    StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
                )
                .Select(extra =>
                    PackageName.IsValid(extra)
                        ? PackageName.Normalize(extra)
                        : throw new FormatException($"'{extra}' cannot be an extra's name")
                )
                .Distinct(),
        ];

    public bool AppliesTo(MarkerEnvironment environment) => Marker?.Evaluate(environment) ?? true;

    /// <summary>Without the marker, and without the URL, which may hold a password.</summary>
    public override string ToString() =>
        Name + (Extras.Count > 0 ? $"[{string.Join(',', Extras)}]" : "") + Versions;

    private static Requirement Parse(string text, Func<string, SpecifierSet> parseVersions)
    {
        var scanner = new Scanner(text.Trim());
        var name = scanner.TakeWhile(PackageName.IsNameCharacter);
        if (!PackageName.IsValid(name))
        {
            throw new Scanner(text.Trim()).Expected("a package's name");
        }

        var requirement = new Requirement(PackageName.Normalize(name), SpecifierSet.Any)
        {
            Extras = ParseExtras(Between(scanner, "[", ']') ?? ""),
        };

        if (scanner.SkipBlanks().Take("@"))
        {
            // A URL may hold a semicolon, so one starts a marker only beside a blank.
            var url = scanner.SkipBlanks().TakeWhile(character => !char.IsWhiteSpace(character));
            scanner.Position -= url.EndsWith(';') ? 1 : 0;
            url = url.TrimEnd(';');
            requirement = requirement with
            {
                Url = url.Length > 0 ? url : throw scanner.Expected("a URL"),
            };
        }
        else
        {
            var versions = Between(scanner, "(", ')')
                ?? scanner.TakeWhile(character => character != ';');
            requirement = requirement with { Versions = parseVersions(versions) };
        }

        return scanner.SkipBlanks().Take(";")
                ? requirement with
                {
                    Marker = Marker.Parse(scanner.Rest),
                }
            : scanner.AtEnd ? requirement
            : throw scanner.Expected("';' and a marker, or nothing,");
    }

    private static string? Between(Scanner scanner, string open, char close)
    {
        if (!scanner.SkipBlanks().Take(open))
        {
            return null;
        }

        var inside = scanner.TakeWhile(character => character != close);
        return scanner.Take(close.ToString()) ? inside : throw scanner.Expected($"'{close}'");
    }
}
