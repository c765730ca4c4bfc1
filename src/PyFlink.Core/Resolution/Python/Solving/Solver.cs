namespace PyFlink.Core.Resolution.Python.Solving;

/// <summary>
/// The logic of PubGrub (https://github.com/dart-lang/pub/blob/master/doc/solver.md): unit
/// propagation and conflict resolution. It knows nothing of Python. The caller adds
/// incompatibilities and makes the decisions, in any order, without losing completeness.
/// </summary>
/// <param name="onConflict">Told of each variable whose choice an incompatibility rejects.</param>
internal sealed class Solver(Action<Variable, Incompatibility> onConflict)
{
    private readonly List<Assignment> _trail = [];
    private readonly Stack<Variable> _changed = [];

    /// <summary>The proof that there is no solution, once there is one.</summary>
    public Incompatibility? Failure { get; private set; }

    private int Level => _trail.Count == 0 ? 0 : _trail[^1].Level;

    public void Add(Incompatibility incompatibility)
    {
        if (incompatibility.Terms.Count == 0)
        {
            Failure ??= incompatibility;
        }

        foreach (var term in incompatibility.Terms)
        {
            term.Variable.Incompatibilities.Add(incompatibility);
            _changed.Push(term.Variable);
        }
    }

    public void Decide(Variable variable, int version) =>
        Assign(variable, VersionSet.Of(version), Level + 1, null);

    /// <summary>Takes back the decision for a variable, and everything after it.</summary>
    public void Undo(Variable variable) =>
        Backtrack(variable.IsDecided ? variable.Assignments[^1].Level - 1 : Level);

    /// <summary>Draws every conclusion that needs no decision.</summary>
    /// <returns>False when there is no solution.</returns>
    public bool Propagate(CancellationToken cancellation)
    {
        while (Failure is null && _changed.TryPop(out var variable))
        {
            cancellation.ThrowIfCancellationRequested();

            // Later incompatibilities were learnt from earlier ones, and say more.
            var incompatibilities = variable.Incompatibilities;
            for (var i = incompatibilities.Count - 1; i >= 0; i--)
            {
                if (!Apply(incompatibilities[i]))
                {
                    ResolveConflict(incompatibilities[i]);
                    _changed.Push(variable);
                    break;
                }
            }
        }

        return Failure is null;
    }

    /// <summary>If all terms but one hold, that one must not.</summary>
    /// <returns>False when all hold.</returns>
    private bool Apply(Incompatibility incompatibility)
    {
        Term? open = null;
        foreach (var term in incompatibility.Terms)
        {
            if (!term.CanHold || (open is not null && !term.Holds))
            {
                return true;
            }

            open ??= term.Holds ? null : term;
        }

        if (open is not null)
        {
            Assign(open.Variable, open.Variable.Allowed - open.Choices, Level, incompatibility);
        }

        return open is not null;
    }

    /// <summary>
    /// Resolves a conflict with its causes until one term alone is of the latest level, and jumps
    /// back to where that is news.
    /// </summary>
    private void ResolveConflict(Incompatibility conflict)
    {
        var learnt = conflict;
        while (learnt.Terms.Count > 0)
        {
            var satisfiers = learnt.Terms.ConvertAll(term => term.Satisfier);
            satisfiers.Sort((a, b) => b.Order - a.Order);
            var latest = satisfiers[0];
            var previousLevel = satisfiers.Count > 1 ? satisfiers[1].Level : 0;
            if (previousLevel < latest.Level)
            {
                onConflict(latest.Variable, learnt);
                Backtrack(previousLevel);
                if (learnt != conflict)
                {
                    Add(learnt);
                }

                Apply(learnt);
                return;
            }

            learnt = learnt.Resolve(latest.Cause!, latest.Variable);
        }

        Failure = learnt;
    }

    private void Assign(Variable variable, VersionSet allowed, int level, Incompatibility? cause)
    {
        _trail.Add(new(variable, allowed, level, _trail.Count, cause));
        variable.Assignments.Add(_trail[^1]);
        if (!_changed.TryPeek(out var next) || next != variable)
        {
            _changed.Push(variable);
        }
    }

    private void Backtrack(int level)
    {
        while (Level > level)
        {
            var assignments = _trail[^1].Variable.Assignments;
            assignments.RemoveAt(assignments.Count - 1);
            _trail.RemoveAt(_trail.Count - 1);
        }
    }
}
