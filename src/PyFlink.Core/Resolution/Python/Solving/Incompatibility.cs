namespace PyFlink.Core.Resolution.Python.Solving;

/// <summary>
/// Terms that cannot all hold. A subclass is external, a fact about packages. The solver derives
/// each of the others from two earlier ones.
/// </summary>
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

    /// <summary>At most one for each variable. With none at all, there is no solution.</summary>
    public List<Term> Terms { get; } = [];

    public Term TermFor(Variable variable) => Terms.Find(term => term.Variable == variable)!;

    /// <summary>The resolution rule: if all other terms hold, neither pivot term can.</summary>
    public Incompatibility Resolve(Incompatibility other, Variable pivot)
    {
        var others = Terms.Concat(other.Terms).Where(term => term.Variable != pivot);
        var either = new Term(pivot, TermFor(pivot).Choices | other.TermFor(pivot).Choices);
        return new([.. others, either], [this, other]);
    }

    /// <summary>The external ones that it follows from. A proof is too deep to recurse.</summary>
    public List<Incompatibility> Externals()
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
