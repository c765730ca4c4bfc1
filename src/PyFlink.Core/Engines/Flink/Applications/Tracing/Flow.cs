namespace PyFlink.Core.Engines.Flink.Applications.Tracing;

/// <summary>How far out a statement such as <c>break</c> or <c>return</c> leads.</summary>
internal enum Exit
{
    None,
    Loop,
    Function,
    Script,
}

/// <summary>Keeps track of whether the code that is being traced is sure to run.</summary>
internal sealed class Flow
{
    private const int DeepestNesting = 100;

    private int _tokensLeft = 1_000_000;
    private int _nesting;
    private int _doubts;
    private Exit _exit;

    public bool IsSure => _doubts == 0 && _exit == Exit.None;

    /// <summary>What follows may be skipped, up to the end of what is left.</summary>
    public void Leave(Exit exit) => _exit = exit > _exit ? exit : _exit;

    /// <summary>
    /// An error that may be raised casts no doubt: the start fails with it, or else goes on.
    /// </summary>
    public void Fail() => Leave(IsSure ? Exit.Script : Exit.None);

    /// <summary>Traces a loop or a function, whose end is reached however it is left.</summary>
    public void Within(Exit boundary, Action trace)
    {
        var before = _exit;
        trace();
        _exit = _exit > boundary ? _exit : before;
    }

    public void Trace(bool isSure, Action trace)
    {
        _doubts += isSure ? 0 : 1;
        trace();
        _doubts -= isSure ? 0 : 1;
    }

    /// <summary>Bounds the time and the stack. Past a bound, nothing more is sure.</summary>
    public Value Nest(int tokens, Func<Value> trace)
    {
        if (_tokensLeft < tokens || _nesting == DeepestNesting)
        {
            Leave(Exit.Script);
            _tokensLeft = -1;
            return Value.Unknown;
        }

        _tokensLeft -= tokens;
        _nesting++;
        var value = trace();
        _nesting--;
        return value;
    }
}
