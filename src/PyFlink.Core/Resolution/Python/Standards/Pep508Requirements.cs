using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Resolution.Python.Standards;

/// <summary>A dependency (PEP 508), such as <c>requests[socks]==2; os_name == "nt"</c>.</summary>
/// <param name="Name">Normalised, as are the extras.</param>
internal sealed record Requirement(string Name, SpecifierSet Versions)
{
    public IReadOnlyList<string> Extras { get; init; } = [];

    /// <summary>What follows <c>@</c>.</summary>
    public string? Url { get; init; }

    public Marker? Marker { get; init; }

    /// <exception cref="FormatException">Its message says what is wrong, as a clause.</exception>
    public static Requirement Parse(string text) => Parse(text, SpecifierSet.Parse);

    /// <summary>For published metadata: see <see cref="SpecifierSet.ParseLeniently"/>.</summary>
    public static Requirement ParseLeniently(string text) =>
        Parse(text, SpecifierSet.ParseLeniently);

    /// <param name="list">Names between commas.</param>
    public static IReadOnlyList<string> ParseExtras(string list)
    {
        var extras = Scanner.SplitAtCommas(list);
        return Array.Find(extras, extra => !PackageName.IsValid(extra)) is { } invalid
            ? throw new FormatException($"'{invalid}' cannot be an extra's name")
            : [.. extras.Select(PackageName.Normalize).Distinct()];
    }

    public bool AppliesTo(MarkerEnvironment environment) => Marker?.Evaluate(environment) ?? true;

    /// <summary>Without the marker, and without the URL, which may hold a password.</summary>
    public override string ToString() =>
        Name + (Extras.Count > 0 ? $"[{string.Join(',', Extras)}]" : "") + Versions;

    private static Requirement Parse(string text, Func<string, SpecifierSet> parseVersions)
    {
        var scanner = new Scanner(text.Trim());
        var name = scanner.TakeName();
        if (!PackageName.IsValid(name))
        {
            throw new Scanner(text.Trim()).Expected("a package's name");
        }

        var extras = ParseExtras(Between(scanner, "[", ']') ?? "");
        var url = scanner.SkipBlanks().Take("@") ? ReadUrl(scanner) : null;
        var versions = url is null ? parseVersions(ReadVersions(scanner)) : SpecifierSet.Any;
        var marker = scanner.SkipBlanks().Take(";") ? Marker.Parse(scanner.Rest) : null;
        if (marker is null && !scanner.AtEnd)
        {
            throw scanner.Expected("';' and a marker, or nothing,");
        }

        return new(PackageName.Normalize(name), versions)
        {
            Extras = extras,
            Url = url,
            Marker = marker,
        };
    }

    private static string ReadVersions(Scanner scanner) =>
        Between(scanner, "(", ')') ?? scanner.TakeWhile(character => character != ';');

    /// <summary>A URL may hold a semicolon, so one starts a marker only beside a blank.</summary>
    private static string ReadUrl(Scanner scanner)
    {
        var word = scanner.SkipBlanks().TakeWhile(character => !char.IsWhiteSpace(character));
        scanner.Position -= word.EndsWith(';') ? 1 : 0;
        var url = word.TrimEnd(';');
        return url.Length > 0 ? url : throw scanner.Expected("a URL");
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

/// <summary>The condition of a requirement, compared as <c>packaging</c> 26 does.</summary>
internal abstract class Marker
{
    private const int MaximumDepth = 64;

    private static readonly MarkerEnvironment AnyEnvironment = new(new(3, 0, 0), "");
    private static readonly string?[] VersionVariables =
    [
        "python_version",
        "python_full_version",
        "implementation_version",
        "platform_release",
    ];

    /// <summary>As it was written.</summary>
    public string Text { get; private set; } = "";

    /// <exception cref="FormatException">Its message says what is wrong.</exception>
    public static Marker Parse(string text)
    {
        var scanner = new Scanner(text);
        var marker = ReadJunction(scanner, "or", 0);
        marker.Text = text.Trim();
        return scanner.SkipBlanks().AtEnd ? marker : throw scanner.Expected("'and' or 'or'");
    }

    public abstract bool Evaluate(MarkerEnvironment environment);

    private static Junction ReadJunction(Scanner scanner, string word, int depth)
    {
        var parts = new List<Marker>();
        do
        {
            var part =
                word == "or" ? ReadJunction(scanner, "and", depth) : ReadAtom(scanner, depth);
            parts.Add(part);
        } while (TakeWord(scanner, word));
        return new(parts, needsAll: word == "and");
    }

    private static Marker ReadAtom(Scanner scanner, int depth)
    {
        if (!scanner.SkipBlanks().Take("("))
        {
            return new Comparison(
                ReadOperand(scanner),
                ReadOperator(scanner),
                ReadOperand(scanner)
            );
        }

        if (depth >= MaximumDepth)
        {
            throw new FormatException("its brackets nest too deeply");
        }

        var inner = ReadJunction(scanner, "or", depth + 1);
        return scanner.SkipBlanks().Take(")") ? inner : throw scanner.Expected("')'");
    }

    private static string ReadOperator(Scanner scanner)
    {
        if (TakeWord(scanner, "not"))
        {
            return TakeWord(scanner, "in") ? "not in" : throw scanner.Expected("'in'");
        }

        var comparison = TakeWord(scanner, "in") ? "in" : scanner.TakeAny(Specifier.Operators);
        return comparison ?? throw scanner.Expected("a comparison");
    }

    private static Operand ReadOperand(Scanner scanner)
    {
        if (scanner.SkipBlanks().TakeAny(["'", "\""]) is { } quote)
        {
            var text = scanner.TakeWhile(character => character != quote[0]);
            return scanner.Take(quote)
                ? new(text, IsVariable: false)
                : throw scanner.Expected("a closing quote");
        }

        // PEP 345 spelt the variables with dots.
        var unread = scanner.Position;
        var variable = scanner.TakeName().Replace('.', '_');
        if (AnyEnvironment[variable] is null)
        {
            scanner.Position = unread;
            throw scanner.Expected("a quoted text or a marker variable, such as python_version,");
        }

        return new(variable, IsVariable: true);
    }

    private static bool TakeWord(Scanner scanner, string word)
    {
        var unread = scanner.SkipBlanks().Position;
        var found = scanner.TakeName() == word;
        scanner.Position = found ? scanner.Position : unread;
        return found;
    }

    private sealed record Operand(string Text, bool IsVariable)
    {
        public string? Variable => IsVariable ? Text : null;

        public string ValueIn(MarkerEnvironment environment) =>
            IsVariable ? environment[Text]! : Text;
    }

    private sealed class Junction(List<Marker> parts, bool needsAll) : Marker
    {
        public override bool Evaluate(MarkerEnvironment environment) =>
            needsAll
                ? parts.TrueForAll(part => part.Evaluate(environment))
                : parts.Exists(part => part.Evaluate(environment));
    }

    private sealed class Comparison(Operand left, string comparison, Operand right) : Marker
    {
        public override bool Evaluate(MarkerEnvironment environment)
        {
            var (a, b) = (left.ValueIn(environment), right.ValueIn(environment));
            var variable = left.Variable ?? right.Variable;
            if (variable is "extras" or "dependency_groups")
            {
                return b.Split(' ').Contains(PackageName.Normalize(a)) == (comparison == "in");
            }

            if (VersionVariables.Contains(variable) && Specifier.Parse(comparison + b) is { } range)
            {
                return PackageVersion.Parse(a) is { } version && range.Contains(version);
            }

            if (variable is "extra")
            {
                (a, b) = (PackageName.Normalize(a), PackageName.Normalize(b));
            }

            return comparison switch
            {
                "in" => b.Contains(a, StringComparison.Ordinal),
                "not in" => !b.Contains(a, StringComparison.Ordinal),
                "==" or "===" or "<=" or ">=" => a == b,
                "!=" => a != b,
                _ => false,
            };
        }
    }
}

/// <summary>What markers are evaluated against: the target, never this machine.</summary>
internal sealed record MarkerEnvironment(Version Python, string Machine)
{
    /// <summary>The extra whose requirements are being read, or "".</summary>
    public string Extra { get; init; } = "";

    /// <summary>The dependency groups chosen from a pylock.toml.</summary>
    public IReadOnlyList<string> Groups { get; init; } = [];

    /// <summary>A variable's value, or null for an unknown one. The kernel is not known.</summary>
    public string? this[string variable] =>
        variable switch
        {
            "python_version" => Python.ToString(2),
            "python_full_version" or "implementation_version" => Python.ToString(3),
            "os_name" => "posix",
            "sys_platform" => "linux",
            "platform_system" => "Linux",
            "platform_machine" => Machine,
            "platform_python_implementation" or "python_implementation" => "CPython",
            "implementation_name" => "cpython",
            "platform_release" or "platform_version" or "extras" => "",
            "dependency_groups" => string.Join(' ', Groups),
            "extra" => Extra,
            _ => null,
        };

    public static MarkerEnvironment Of(Target target) =>
        new(target.PythonVersion, target.ArchitectureName);
}
