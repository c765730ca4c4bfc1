using System.Globalization;

namespace PyFlink.Core.Foundation.Diagnostics;

/// <summary>One entry of the catalogue: a kind of problem, with the sentence that the manual gives it.</summary>
internal sealed record Problem(int Number, Severity Severity, string Summary)
{
    public string Code => "PYFL" + Number.ToString(CultureInfo.InvariantCulture);

    /// <summary>A check's verdict: the build can go on past it, so <c>WarningsNotAsErrors</c> may demote it.</summary>
    public bool IsCheck { get; init; }

    /// <summary>One occurrence. <paramref name="cause"/> and <paramref name="fix"/> are whole sentences.</summary>
    public Diagnostic At(Location? location, string cause, string fix) =>
        new(Code, Severity, location, Passwords.Hide(cause), fix, IsCheck);

    /// <summary>One occurrence that stops the current step.</summary>
    public DiagnosticException Exception(Location? location, string cause, string fix) =>
        new(At(location, cause, fix));
}
