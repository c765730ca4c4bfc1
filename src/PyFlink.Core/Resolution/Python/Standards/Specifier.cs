namespace PyFlink.Core.Resolution.Python.Standards;

/// <summary>One comparison, such as <c>&gt;=1.2</c> (PEP 440). Whether pre-releases are wanted is the resolver's concern.</summary>
internal sealed class Specifier
{
    internal static readonly string[] Operators = ["===", "==", "!=", "~=", "<=", ">=", "<", ">"];

    private readonly string _operand;

    private Specifier(string @operator, string operand, PackageVersion? version) =>
        (Operator, _operand, Version) = (@operator, operand, version);

    public string Operator { get; }

    /// <summary>Null only after <c>===</c>, which takes any text.</summary>
    public PackageVersion? Version { get; }

    public bool IsPin => Operator is "==" or "===" && !IsWildcard;

    private bool IsWildcard => _operand.EndsWith(".*", StringComparison.Ordinal);

    public static Specifier? Parse(string text)
    {
        var scanner = new Scanner(text.Trim());
        var (comparison, operand) = (scanner.TakeAny(Operators), scanner.SkipBlanks().Rest);
        var wildcard = operand.EndsWith(".*", StringComparison.Ordinal);
        var version = PackageVersion.Parse(wildcard ? operand[..^2] : operand);
        var valid =
            !operand.AsSpan().ContainsAny(" \t")
            && comparison switch
            {
                null => false,
                "===" => operand.Length > 0,
                "==" or "!=" when wildcard => version
                    is { IsPrerelease: false, Post: null, Local: [] },
                "==" or "!=" => version is not null,
                _ => !wildcard
                    && version is { Local: [] }
                    && (comparison != "~=" || version.Release.Length > 1),
            };
        return valid ? new(comparison!, operand, version) : null;
    }

    public bool Contains(PackageVersion candidate) =>
        (Operator, Version) switch
        {
            ("===", _) or (_, null) => candidate
                .ToString()
                .Equals(_operand, StringComparison.OrdinalIgnoreCase),
            ("==", var version) => Matches(candidate, version),
            ("!=", var version) => !Matches(candidate, version),
            ("~=", var version) => candidate.Public >= version
                && SharesStart(candidate, version, version.Release.Length - 1),
            ("<=", var version) => candidate.Public <= version,
            (">=", var version) => candidate.Public >= version,

            // <V leaves out the pre-releases of V, and >V its post-releases, unless V is one itself.
            ("<", var version) => candidate
                < (version.IsPrerelease ? version : version with { Dev = 0 }),
            (_, var version) => candidate.Public > version
                && !(
                    version.Post is null
                    && candidate.Post is not null
                    && candidate with { Post = null, Dev = null, Local = [] } == version
                ),
        };

    public override string ToString() => Operator + _operand;

    private static bool SharesStart(PackageVersion a, PackageVersion b, int parts) =>
        parts == 0
            ? a.Epoch == b.Epoch
            : a.Part(parts - 1) == b.Part(parts - 1) && SharesStart(a, b, parts - 1);

    private bool Matches(PackageVersion candidate, PackageVersion version) =>
        IsWildcard ? SharesStart(candidate, version, version.Release.Length)
        : version.Local.Length == 0 ? candidate.Public == version
        : candidate == version;
}
