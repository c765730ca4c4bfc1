namespace PyFlink.Core.Resolution.Python.Standards;

/// <summary>Comparisons that must all hold, such as <c>&gt;=1.2,&lt;2</c>.</summary>
internal sealed class SpecifierSet(IReadOnlyList<Specifier> clauses)
{
    public static SpecifierSet Any { get; } = new([]);

    public IReadOnlyList<Specifier> Clauses => clauses;

    /// <summary>The version that <c>==</c> names, if one does.</summary>
    public PackageVersion? Pin => clauses.FirstOrDefault(clause => clause.IsPin)?.Version;

    /// <exception cref="FormatException">Its message says which comparison is wrong.</exception>
    public static SpecifierSet Parse(string text) =>
        new(
            Array.ConvertAll(Split(text), clause =>
                Specifier.Parse(clause)
                ?? throw new FormatException(
                    $"'{clause}' is not a comparison with a version, such as ==1.2.3, >=1.2 or ==1.2.*"
                )
            )
        );

    /// <summary>
    /// For published metadata, which cannot be corrected: mends the usual slips, and drops a comparison that is past mending.
    /// </summary>
    public static SpecifierSet ParseLeniently(string text)
    {
        var clauses = new List<Specifier>();
        var scanner = new Scanner(
            text.Replace("'", "").Replace("\"", "").Replace(" ", "").Replace("!=", ",!=")
        );
        while (!scanner.AtEnd)
        {
            var comparison = scanner.TakeWhile(IsOperatorCharacter);

            // A lone ! ends an epoch.
            var operand = scanner.TakeWhile(character =>
                character == '!' || (character != ',' && !IsOperatorCharacter(character))
            );
            scanner.Take(",");
            if (
                (
                    Specifier.Parse(comparison + operand)
                    ?? Specifier.Parse(Mend(comparison, operand))
                ) is
                { } clause
            )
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
    /// Reads the set as <c>Requires-Python</c>. As in uv, only lower bounds count: a cap is a guess about future Pythons,
    /// and obeying it selects an older release that merely lacks the cap.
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

    private static string[] Split(string text) =>
        text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static bool IsOperatorCharacter(char character) =>
        character is '<' or '>' or '=' or '!' or '~';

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
            _ when stem.EndsWith(".0", StringComparison.Ordinal)
                    && PackageVersion.Parse(stem) is null => comparison + stem[..^2],
            _ => comparison + stem,
        };
    }
}
