namespace PyFlink.Core.Foundation.Diagnostics;

/// <summary>The user's wishes about severities, under MSBuild's usual property names.</summary>
internal sealed record DiagnosticPolicy
{
    public static DiagnosticPolicy Default { get; } = new();

    public IReadOnlyList<string> NoWarn { get; init; } = [];

    public IReadOnlyList<string> WarningsAsErrors { get; init; } = [];

    public IReadOnlyList<string> WarningsNotAsErrors { get; init; } = [];

    public bool TreatWarningsAsErrors { get; init; }

    /// <summary>The diagnostic at the severity that the user wants. Null when silenced.</summary>
    public Diagnostic? Apply(Diagnostic diagnostic)
    {
        bool Lists(IReadOnlyList<string> codes) =>
            codes.Contains(diagnostic.Code, StringComparer.OrdinalIgnoreCase);

        var demoted = Lists(WarningsNotAsErrors);
        if (diagnostic.Severity == Severity.Error && !(demoted && diagnostic.IsCheck))
        {
            return diagnostic;
        }

        if (Lists(NoWarn))
        {
            return null;
        }

        var promoted = !demoted && (TreatWarningsAsErrors || Lists(WarningsAsErrors));
        return diagnostic.Severity switch
        {
            Severity.Error => diagnostic with { Severity = Severity.Warning },
            Severity.Warning when promoted => diagnostic with { Severity = Severity.Error },
            _ => diagnostic,
        };
    }
}
