namespace PyFlink.Core.Resolution.Python.Standards;

/// <summary>Versions as Poetry writes them, such as <c>^1.2 || ~2.0</c>, in PEP 440.</summary>
/// <param name="Alternatives">Any of them may hold.</param>
internal sealed record PoetryConstraint(IReadOnlyList<SpecifierSet> Alternatives)
{
    /// <exception cref="FormatException">Its message says which comparison is wrong.</exception>
    public static PoetryConstraint Parse(string text) =>
        new(Array.ConvertAll(text.Replace("||", "|").Split('|'), ParseAlternative));

    public bool Contains(PackageVersion version) =>
        Alternatives.Any(alternative => alternative.Contains(version));

    /// <summary>PEP 440 has no "or": the one with a preferred version, else the newest.</summary>
    public SpecifierSet Choose(IEnumerable<PackageVersion> preferred) =>
        Alternatives.FirstOrDefault(alternative => preferred.Any(alternative.Contains))
        ?? Alternatives.MaxBy(each => each.Clauses.Max(clause => clause.Version))!;

    /// <summary>As a condition on Python's version, or null when any will do.</summary>
    public string? ToPythonMarker()
    {
        static string Comparison(Specifier clause)
        {
            // "3.11" stands for every 3.11.x.
            var isSeries = clause is { Operator: "==" or "!=", Version.Release.Length: < 3 };
            var variable = isSeries ? "python_version" : "python_full_version";
            return $"{variable} {clause.Operator} '{clause.ToString()[clause.Operator.Length..]}'";
        }

        var each = Alternatives.Select(set => string.Join(" and ", set.Clauses.Select(Comparison)));
        return each.Contains("") ? null : string.Join(" or ", each);
    }

    /// <summary>Commas or blanks part the comparisons, and a blank may follow a sign.</summary>
    private static SpecifierSet ParseAlternative(string text)
    {
        var clauses = new List<string>();
        var scanner = new Scanner(text.Replace(',', ' ').Trim());
        while (!scanner.SkipBlanks().AtEnd)
        {
            var sign = scanner.TakeWhile(next => "^~<>=!".Contains(next));
            var operand = scanner.SkipBlanks().TakeWhile(next => next is not (' ' or '\t'));
            clauses.Add(Translate(sign, operand));
        }

        return SpecifierSet.Parse(string.Join(',', clauses));
    }

    private static string Translate(string sign, string operand)
    {
        var stem = operand.TrimEnd('*', 'x', 'X', '.');
        var wildcard = operand.Length > stem.Length && operand[stem.Length] == '.';
        return sign switch
        {
            "" when stem.Length == 0 => "",
            "^" or "~" => Range(sign, operand),
            "" or "=" => Translate("==", operand),
            "==" or "!=" when wildcard => $"{sign}{stem}.*",
            _ when wildcard => sign + stem,
            _ => sign + operand,
        };
    }

    /// <summary>A caret keeps the first part that is not zero, and a tilde the first two.</summary>
    private static string Range(string sign, string operand)
    {
        var version = PackageVersion.Parse(operand)
            ?? throw new FormatException($"'{sign}' is not followed by a version, such as 1.2");
        var last = Math.Min(version.Release.Length, sign == "^" ? 3 : 2) - 1;
        var significant = Array.FindIndex(version.Release, part => part != 0);
        var index = sign == "^" && significant >= 0 ? Math.Min(significant, last) : last;
        var limit = new PackageVersion([.. version.Release[..index], version.Release[index] + 1])
        {
            Epoch = version.Epoch,
        };
        return $">={version.Public},<{limit}";
    }
}
