namespace PyFlink.Core.Resolution.Python.Solving;

/// <summary>Something for which the solver picks one version, or none.</summary>
internal class Variable(int versionCount)
{
    public VersionSet Universe { get; } = VersionSet.Below(versionCount) | VersionSet.Absent;

    public VersionSet AllVersions => Universe - VersionSet.Absent;

    /// <summary>What the assignments so far leave open.</summary>
    public VersionSet Allowed => Assignments.Count == 0 ? Universe : Assignments[^1].Allowed;

    public bool IsRequired => !Allowed.AllowsAbsence;

    public bool IsDecided => Assignments is [.., { Cause: null }];

    public List<Assignment> Assignments { get; } = [];

    public List<Incompatibility> Incompatibilities { get; } = [];
}

/// <summary>One narrowing of a variable: a decision, or what an incompatibility implied.</summary>
/// <param name="Level">How many decisions had been made, this one included.</param>
/// <param name="Order">Its place among all assignments.</param>
internal sealed record Assignment(
    Variable Variable,
    VersionSet Allowed,
    int Level,
    int Order,
    Incompatibility? Cause
);

/// <summary>The statement that the choice for a variable is one of these.</summary>
internal sealed record Term(Variable Variable, VersionSet Choices)
{
    public bool Holds => Variable.Allowed.IsSubsetOf(Choices);

    public bool CanHold => Variable.Allowed.Overlaps(Choices);

    public Term Negated => this with { Choices = Variable.Universe - Choices };

    /// <summary>The assignment since which the term has held.</summary>
    public Assignment Satisfier =>
        Variable.Assignments.Find(assignment => assignment.Allowed.IsSubsetOf(Choices))!;
}
