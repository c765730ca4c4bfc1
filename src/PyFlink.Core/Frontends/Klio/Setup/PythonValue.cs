using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Frontends.Klio.Setup;

/// <summary>What can be known of a Python value without running anything.</summary>
internal abstract record PythonValue(int Line)
{
    public sealed record Text(string Value, int Line) : PythonValue(Line);

    /// <summary>A list or a tuple.</summary>
    public sealed record Sequence(IReadOnlyList<PythonValue> Items, int Line) : PythonValue(Line);

    /// <param name="Code">What computes it.</param>
    public sealed record Computed(IReadOnlyList<Token> Code, int Line) : PythonValue(Line);

    /// <summary>A sequence's items, or else the value itself.</summary>
    public IReadOnlyList<PythonValue> Elements => (this as Sequence)?.Items ?? [this];
}
