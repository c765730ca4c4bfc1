using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Analysis.Scripts;

/// <summary>
/// Tells which statements of a script run when it is deployed, as far as the conditions around them
/// give it away.
/// </summary>
internal sealed class Branches
{
    /// <summary>For each header, whether its block runs.</summary>
    private readonly Dictionary<PythonStatement, Reach> _blocks = [];

    /// <summary>
    /// For each <c>elif</c> or <c>else</c>, whether the tests before it let it be reached.
    /// </summary>
    private readonly Dictionary<PythonStatement, Reach> _alternatives = [];

    /// <summary>What follows a branch that surely returns, as <c>if not is_local</c> may.</summary>
    private readonly HashSet<PythonStatement> _skipped = [];

    private readonly Conditions _conditions;

    public Branches(List<PythonStatement> statements, Conditions conditions)
    {
        _conditions = conditions;
        foreach (var statement in statements)
        {
            if (statement.IsHeader)
            {
                _blocks[statement] = ReachOf(statement).AtMost(Enter(statement));
            }
            else if (statement is { Keyword: "return", Parent: { Keyword: "if" } branch })
            {
                SkipAfter(branch);
            }
        }
    }

    public Reach ReachOf(PythonStatement statement) =>
        _skipped.Contains(statement)
        || (!statement.IsHeader && Conditions.ChoosesByLocality(statement))
            ? Reach.Never
            : ReachOfBlock(statement.Parent);

    public Reach ReachOfBlock(PythonStatement? header) =>
        header is null ? Reach.Surely : _blocks[header];

    private void SkipAfter(PythonStatement branch)
    {
        var isTaken = Enter(branch) == Reach.Surely;
        for (var next = branch.Next; isTaken && next is not null; next = next.Next)
        {
            _skipped.Add(next);
        }
    }

    private Reach Enter(PythonStatement header)
    {
        var reached = _alternatives.GetValueOrDefault(header, Reach.Surely);
        if (header.Keyword is not ("if" or "elif"))
        {
            return header.Keyword is "except" or "case" ? Reach.Maybe : reached;
        }

        var holds = _conditions.Evaluate([.. header.Tokens.Skip(1).SkipLast(1)]);
        if (header.Next is { Keyword: "elif" or "else" } alternative)
        {
            _alternatives[alternative] = reached.AtMost(When(!holds));
        }

        return reached.AtMost(When(holds));
    }

    private static Reach When(bool? holds) =>
        holds switch
        {
            true => Reach.Surely,
            false => Reach.Never,
            null => Reach.Maybe,
        };
}
