namespace PyFlink.Core.Engines.Flink.Applications.Tracing;

/// <summary>The names of a module, a class, an instance or one call of a function.</summary>
/// <param name="outer">The scope that the code stands in.</param>
internal sealed class Scope(Module module, Scope? outer = null)
{
    public Module Module => module;

    public Scope? Outer => outer;

    /// <summary>The class of an instance, or the first base of a class.</summary>
    public Scope? Base { get; init; }

    public Dictionary<string, Value> Names { get; } = [];

    /// <summary>The names that are declared <c>global</c> or <c>nonlocal</c>.</summary>
    public HashSet<string> Shared { get; } = [];

    public Value? Find(string name) => Names.GetValueOrDefault(name) ?? outer?.Find(name);

    public Value? Attribute(string name) => Names.GetValueOrDefault(name) ?? Base?.Attribute(name);

    /// <param name="isSure">Otherwise the name may also keep the value that it had.</param>
    public void Assign(string name, Value value, bool isSure)
    {
        var isOuters = Shared.Contains(name);
        if (isOuters && outer is not null)
        {
            outer.AssignShared(name, value, isSure);
            return;
        }

        var isSettled = isSure || Attribute(name) is not { } before || before == value;
        Names[name] = isSettled ? value : Value.Unknown;
    }

    private void AssignShared(string name, Value value, bool isSure)
    {
        if (outer is null || Names.ContainsKey(name))
        {
            Assign(name, value, isSure);
        }
        else
        {
            outer.AssignShared(name, value, isSure);
        }
    }
}
