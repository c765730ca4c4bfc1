using System.Globalization;
using System.Text;

namespace PyFlink.Core.Resolution.Python.Standards;

/// <summary>A version of a Python package (PEP 440). <c>1.0</c> equals <c>1.0.0</c>.</summary>
internal sealed record PackageVersion(long[] Release) : IComparable<PackageVersion>
{
    public long Epoch { get; init; }

    /// <summary>"a", "b" or "rc", or null when this is no alpha, beta or candidate.</summary>
    public string? Phase { get; init; }

    public long PhaseNumber { get; init; }

    public long? Post { get; init; }

    public long? Dev { get; init; }

    /// <summary>The parts after <c>+</c>.</summary>
    public string[] Local { get; init; } = [];

    public bool IsPrerelease => Phase is not null || Dev is not null;

    public PackageVersion Public => Local.Length == 0 ? this : this with { Local = [] };

    /// <summary>A development release of the final version comes before its alphas.</summary>
    private int PhaseOrder =>
        this switch
        {
            { Phase: { } phase } => phase[0],
            { Post: null, Dev: not null } => 0,
            _ => int.MaxValue,
        };

    /// <summary>The version, in any of the spellings that PEP 440 allows, or null.</summary>
    public static PackageVersion? Parse(string text) => new VersionParser(text).Read();

    public static bool operator <(PackageVersion a, PackageVersion b) => a.CompareTo(b) < 0;

    public static bool operator <=(PackageVersion a, PackageVersion b) => a.CompareTo(b) <= 0;

    public static bool operator >(PackageVersion a, PackageVersion b) => a.CompareTo(b) > 0;

    public static bool operator >=(PackageVersion a, PackageVersion b) => a.CompareTo(b) >= 0;

    /// <summary>A number of the release. Those left off are zero.</summary>
    public long Part(int index) => index < Release.Length ? Release[index] : 0;

    public int CompareTo(PackageVersion? other)
    {
        if (other is null)
        {
            return 1;
        }

        var order = Epoch.CompareTo(other.Epoch);
        for (var i = 0; order == 0 && i < Math.Max(Release.Length, other.Release.Length); i++)
        {
            order = Part(i).CompareTo(other.Part(i));
        }

        order = order != 0 ? order : PhaseOrder.CompareTo(other.PhaseOrder);
        order = order != 0 ? order : PhaseNumber.CompareTo(other.PhaseNumber);
        order = order != 0 ? order : (Post ?? -1).CompareTo(other.Post ?? -1);
        order = order != 0 ? order : (Dev ?? long.MaxValue).CompareTo(other.Dev ?? long.MaxValue);
        for (var i = 0; order == 0 && i < Math.Min(Local.Length, other.Local.Length); i++)
        {
            order = CompareLocalParts(Local[i], other.Local[i]);
        }

        return order != 0 ? order : Local.Length.CompareTo(other.Local.Length);
    }

    public bool Equals(PackageVersion? other) => CompareTo(other) == 0;

    public override int GetHashCode() =>
        unchecked((int)((((Part(0) * 1009) + Part(1)) * 1009) + Part(2) + (Dev ?? PhaseNumber)));

    /// <summary>The normal form.</summary>
    public override string ToString() =>
        string.Concat(
            Epoch == 0 ? "" : Digits(Epoch) + "!",
            string.Join('.', Array.ConvertAll(Release, Digits)),
            Phase is null ? "" : Phase + Digits(PhaseNumber),
            Post is { } post ? ".post" + Digits(post) : "",
            Dev is { } dev ? ".dev" + Digits(dev) : "",
            Local.Length == 0 ? "" : "+" + string.Join('.', Local)
        );

    private static string Digits(long number) => number.ToString(CultureInfo.InvariantCulture);

    /// <summary>Words come before numbers, of which the longer is the greater.</summary>
    private static int CompareLocalParts(string a, string b)
    {
        static int DigitCount(string part) => VersionParser.IsNumber(part) ? part.Length : 0;

        var order = DigitCount(a).CompareTo(DigitCount(b));
        return order != 0 ? order : string.CompareOrdinal(a, b);
    }
}

/// <summary>The grammar of PEP 440's appendix B.</summary>
internal sealed class VersionParser(string text)
{
    private const int MaximumLength = 256;

    private static readonly string[] Separators = [".", "-", "_"];
    private static readonly string[] Phases =
    [
        "alpha",
        "a",
        "beta",
        "b",
        "preview",
        "pre",
        "rc",
        "c",
    ];
    private static readonly string[] PostWords = ["post", "rev", "r"];
    private static readonly string[] DevWords = ["dev"];

    private readonly Scanner _scanner = new(text.Trim().ToLowerInvariant());

    public static bool IsNumber(string part) =>
        part.Length > 0 && !part.AsSpan().ContainsAnyExceptInRange('0', '9');

    public PackageVersion? Read()
    {
        _scanner.Take("v");
        if (text.Length > MaximumLength || !Ascii.IsValid(text.Trim()) || Number() is not { } first)
        {
            return null;
        }

        var afterEpoch = NumberAfter("!");
        List<long> release = [afterEpoch ?? first];
        while (NumberAfter(".") is { } part)
        {
            release.Add(part);
        }

        var phaseNumber = Suffix(Phases, out var phase);
        var version = new PackageVersion([.. release])
        {
            Epoch = afterEpoch is null ? 0 : first,
            Phase = phase switch
            {
                null => null,
                ['a' or 'b', ..] => phase[..1],
                _ => "rc",
            },
            PhaseNumber = phaseNumber ?? 0,
            Post = NumberAfter("-") ?? Suffix(PostWords, out _),
            Dev = Suffix(DevWords, out _),
            Local = _scanner.Take("+") ? ReadLocal() : [],
        };
        return _scanner.AtEnd && !version.Local.Contains("") ? version : null;
    }

    private string[] ReadLocal() =>
        Array.ConvertAll(_scanner.TakeName().Split('.', '-', '_'), part =>
            IsNumber(part) ? part.TrimStart('0').PadLeft(1, '0') : part
        );

    /// <summary>A number beyond 64 bits is left unread, which makes the version invalid.</summary>
    private long? Number() => NumberAfter("");

    private long? NumberAfter(string prefix)
    {
        var start = _scanner.Position;
        if (_scanner.Take(prefix) && Scanner.Number(_scanner.TakeDigits()) is { } number)
        {
            return number;
        }

        _scanner.Position = start;
        return null;
    }

    /// <summary>A word and a number, zero by default, each after an optional separator.</summary>
    private long? Suffix(string[] words, out string? word)
    {
        var start = _scanner.Position;
        word = null;
        if (!_scanner.AtEnd)
        {
            _scanner.TakeAny(Separators);
            word = _scanner.TakeAny(words);
        }

        if (word is null)
        {
            _scanner.Position = start;
            return null;
        }

        _scanner.TakeAny(Separators);
        return Number() ?? 0;
    }
}

/// <summary>One comparison, such as <c>==1.2</c>. It does not filter out pre-releases.</summary>
internal sealed class Specifier(string comparison, string operand, PackageVersion? version)
{
    public static readonly string[] Operators = ["===", "==", "!=", "~=", "<=", ">=", "<", ">"];

    public string Operator => comparison;

    /// <summary>Null only after <c>===</c>, which takes any text.</summary>
    public PackageVersion? Version => version;

    public bool IsPin => Operator is "==" or "===" && !IsWildcard;

    private bool IsWildcard => operand.EndsWith(".*", StringComparison.Ordinal);

    public static Specifier? Parse(string text)
    {
        var scanner = new Scanner(text.Trim());
        var comparison = scanner.TakeAny(Operators);
        var operand = scanner.SkipBlanks().Rest;
        if (comparison is null || operand.AsSpan().ContainsAny(" \t"))
        {
            return null;
        }

        var wildcard = operand.EndsWith(".*", StringComparison.Ordinal);
        var version = PackageVersion.Parse(wildcard ? operand[..^2] : operand);
        var isValid = comparison switch
        {
            "===" => operand.Length > 0,
            "==" or "!=" when wildcard => version is { IsPrerelease: false, Post: null, Local: [] },
            "==" or "!=" => version is not null,
            "~=" => !wildcard && version is { Local: [], Release.Length: > 1 },
            _ => !wildcard && version is { Local: [] },
        };
        return isValid ? new(comparison, operand, version) : null;
    }

    public bool Contains(PackageVersion candidate)
    {
        if (Operator == "===" || Version is not { } bound)
        {
            return candidate.ToString().Equals(operand, StringComparison.OrdinalIgnoreCase);
        }

        return Operator switch
        {
            "==" => Matches(candidate, bound),
            "!=" => !Matches(candidate, bound),
            "~=" => candidate.Public >= bound
                && SharesStart(candidate, bound, bound.Release.Length - 1),
            "<=" => candidate.Public <= bound,
            ">=" => candidate.Public >= bound,

            // <V leaves out the pre-releases of V, and >V its post-releases, unless V is one.
            "<" => candidate < (bound.IsPrerelease ? bound : bound with { Dev = 0 }),
            _ => candidate.Public > bound && !IsPostReleaseOf(candidate, bound),
        };
    }

    public override string ToString() => Operator + operand;

    private static bool IsPostReleaseOf(PackageVersion a, PackageVersion b) =>
        a.Post is not null && b.Post is null && a with { Post = null, Dev = null, Local = [] } == b;

    private static bool SharesStart(PackageVersion a, PackageVersion b, int parts) =>
        parts == 0
            ? a.Epoch == b.Epoch
            : a.Part(parts - 1) == b.Part(parts - 1) && SharesStart(a, b, parts - 1);

    private bool Matches(PackageVersion candidate, PackageVersion bound) =>
        IsWildcard
            ? SharesStart(candidate, bound, bound.Release.Length)
            : bound == (bound.Local.Length == 0 ? candidate.Public : candidate);
}

/// <summary>Comparisons that must all hold, such as <c>&gt;=1.2,&lt;2</c>.</summary>
internal sealed class SpecifierSet(IReadOnlyList<Specifier> clauses)
{
    public static SpecifierSet Any { get; } = new([]);

    public IReadOnlyList<Specifier> Clauses => clauses;

    /// <summary>The version that <c>==</c> names, if one does.</summary>
    public PackageVersion? Pin => clauses.FirstOrDefault(clause => clause.IsPin)?.Version;

    /// <exception cref="FormatException">Its message says which comparison is wrong.</exception>
    public static SpecifierSet Parse(string text) =>
        new(Array.ConvertAll(Scanner.SplitAtCommas(text), ParseClause));

    /// <summary>
    /// For published metadata, which cannot be corrected: mends the usual slips, and drops a
    /// comparison that is past mending.
    /// </summary>
    public static SpecifierSet ParseLeniently(string text)
    {
        var clauses = new List<Specifier>();
        var bare = text.Replace("'", "").Replace("\"", "").Replace(" ", "");
        var scanner = new Scanner(bare.Replace("!=", ",!="));
        while (!scanner.AtEnd)
        {
            var comparison = scanner.TakeWhile(IsOperatorCharacter);

            // A lone ! ends an epoch.
            var operand = scanner.TakeWhile(character =>
                character == '!' || (character != ',' && !IsOperatorCharacter(character))
            );
            scanner.Take(",");
            var clause = Specifier.Parse(comparison + operand);
            clause ??= Specifier.Parse(Mend(comparison, operand));
            if (clause is not null)
            {
                clauses.Add(clause);
            }
        }

        return new(clauses);
    }

    public bool Contains(PackageVersion version)
    {
        for (var i = 0; i < clauses.Count; i++)
        {
            if (!clauses[i].Contains(version))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Reads the set as <c>Requires-Python</c>. As in uv, only lower bounds count: a cap is a guess
    /// about future Pythons, and obeying it selects an older release that merely lacks the cap.
    /// </summary>
    public bool AllowsPython(Version python)
    {
        var target = new PackageVersion([python.Major, python.Minor, python.Build]);
        return clauses.All(clause =>
            clause.Version is null
            || clause.Operator switch
            {
                ">" => target > new PackageVersion(clause.Version.Release),
                "<" or "<=" or "!=" => true,
                _ => target >= new PackageVersion(clause.Version.Release),
            }
        );
    }

    public SpecifierSet And(SpecifierSet other) => new([.. clauses, .. other.Clauses]);

    public override string ToString() => string.Join(',', clauses);

    private static Specifier ParseClause(string text) =>
        Specifier.Parse(text)
        ?? throw new FormatException(
            $"'{text}' is not a comparison with a version, such as ==1.2.3, >=1.2 or ==1.2.*"
        );

    private static bool IsOperatorCharacter(char character) =>
        character is '<' or '>' or '=' or '!' or '~';

    /// <summary>As in <c>1.0a1.0</c>.</summary>
    private static bool HasStrayZero(string version) =>
        version.EndsWith(".0", StringComparison.Ordinal) && PackageVersion.Parse(version) is null;

    private static string Mend(string comparison, string operand)
    {
        var stem = operand.Split('+')[0].TrimEnd('*', 'x', '.');
        return comparison switch
        {
            "" or "=" => Mend("==", operand),
            "=>" or "=<" => Mend(comparison[1..] + "=", operand),
            "!=~" => $"!={stem}.*",
            "==" or "!=" when operand is [.., '*' or 'x'] => $"{comparison}{stem}.*",
            "~=" when operand is [.., '*'] || !stem.Contains('.') => $"~={stem}.0",
            _ when HasStrayZero(stem) => comparison + stem[..^2],
            _ => comparison + stem,
        };
    }
}
