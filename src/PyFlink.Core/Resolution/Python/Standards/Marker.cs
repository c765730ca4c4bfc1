namespace PyFlink.Core.Resolution.Python.Standards;

/// <summary>The condition of a requirement (PEP 508), with the comparison rules of <c>packaging</c> 26.</summary>
internal abstract class Marker
{
    private const int MaximumDepth = 64;

    private static readonly MarkerEnvironment AnyEnvironment = new(new(3, 0, 0), "");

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
            parts.Add(
                word == "or" ? ReadJunction(scanner, "and", depth) : ReadAtom(scanner, depth)
            );
        } while (TakeWord(scanner, word));
        return new(parts, needsAll: word == "and");
    }

    private static Marker ReadAtom(Scanner scanner, int depth)
    {
        if (scanner.SkipBlanks().Take("("))
        {
            var inner =
                depth < MaximumDepth
                    ? ReadJunction(scanner, "or", depth + 1)
                    : throw new FormatException("its brackets nest too deeply");
            return scanner.SkipBlanks().Take(")") ? inner : throw scanner.Expected("')'");
        }

        var left = ReadOperand(scanner);
        var comparison =
            TakeWord(scanner, "in") ? "in"
            : TakeWord(scanner, "not")
                ? (TakeWord(scanner, "in") ? "not in" : throw scanner.Expected("'in'"))
            : scanner.TakeAny(Specifier.Operators) ?? throw scanner.Expected("a comparison");
        return new Comparison(left, comparison, ReadOperand(scanner));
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
        var variable = scanner.TakeWhile(PackageName.IsNameCharacter).Replace('.', '_');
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
        var found = scanner.TakeWhile(PackageName.IsNameCharacter) == word;
        scanner.Position = found ? scanner.Position : unread;
        return found;
    }

    private sealed record Operand(string Text, bool IsVariable)
    {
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
            string a = left.ValueIn(environment),
                b = right.ValueIn(environment);
            switch (
                left.IsVariable ? left.Text
                : right.IsVariable ? right.Text
                : null
            )
            {
                case "extras" or "dependency_groups":
                    return b.Split(' ').Contains(PackageName.Normalize(a)) == (comparison == "in");
                case "extra":
                    (a, b) = (PackageName.Normalize(a), PackageName.Normalize(b));
                    break;
                case "python_version"
                or "python_full_version"
                or "implementation_version"
                or "platform_release" when Specifier.Parse(comparison + b) is { } specifier:
                    return PackageVersion.Parse(a) is { } version && specifier.Contains(version);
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
