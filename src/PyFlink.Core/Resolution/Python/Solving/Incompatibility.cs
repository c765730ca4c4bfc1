namespace PyFlink.Core.Resolution.Python.Solving;

/// <summary>Terms that cannot all hold. A subclass is a given fact; the solver derives the others from two earlier ones.</summary>
internal class Incompatibility
{
    private readonly Incompatibility[] _premises = [];

    protected Incompatibility(params IEnumerable<Term> terms)
    {
        foreach (var term in terms)
        {
            var index = Terms.FindIndex(other => other.Variable == term.Variable);
            if (index >= 0)
            {
                Terms[index] = term with { Choices = term.Choices & Terms[index].Choices };
            }
            else if (!term.Negated.Choices.IsEmpty)
            {
                Terms.Add(term);
            }
        }
    }

    private Incompatibility(IEnumerable<Term> terms, Incompatibility[] premises)
        : this(terms) => _premises = premises;

    /// <summary>At most one for each variable, and none that always holds. With no terms at all, there is no solution.</summary>
    public List<Term> Terms { get; } = [];

    public Term TermFor(Variable variable) => Terms.Find(term => term.Variable == variable)!;

    /// <summary>The resolution rule: if the other terms of both hold, the pivot can be in neither's set.</summary>
    public Incompatibility Resolve(Incompatibility other, Variable pivot) =>
        new(
            [
                .. Terms.Concat(other.Terms).Where(term => term.Variable != pivot),
                new(pivot, TermFor(pivot).Choices | other.TermFor(pivot).Choices),
            ],
            [this, other]
        );

    /// <summary>The given facts that this follows from. A proof may be thousands of steps deep, so there is no recursion.</summary>
    public List<Incompatibility> Facts()
    {
        List<Incompatibility> found = [this];
        HashSet<Incompatibility> seen = [this];
        for (var i = 0; i < found.Count; i++)
        {
            found.AddRange(found[i]._premises.Where(seen.Add));
        }

        return found.FindAll(each => each._premises.Length == 0);
    }
}
