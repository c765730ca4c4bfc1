using System.Globalization;

namespace PyFlink.Core.Foundation.Diagnostics;

/// <summary>A kind of problem in the catalogue, with its sentence in the manual.</summary>
internal sealed record Problem(int Number, Severity Severity, string Summary)
{
    public string Code => "PYFL" + Number.ToString(CultureInfo.InvariantCulture);

    /// <summary>A check's verdict, which <c>WarningsNotAsErrors</c> may demote.</summary>
    public bool IsCheck { get; init; }

    /// <summary>One occurrence. The cause and the fix are whole sentences.</summary>
    public Diagnostic At(Location? location, string cause, string fix) =>
        new(Code, Severity, location, Passwords.Hide(cause), fix, IsCheck);

    /// <summary>One occurrence that stops the current step.</summary>
    public DiagnosticException Exception(Location? location, string cause, string fix) =>
        new(At(location, cause, fix));
}
