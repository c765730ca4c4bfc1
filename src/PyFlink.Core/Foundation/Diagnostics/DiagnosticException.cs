namespace PyFlink.Core.Foundation.Diagnostics;

/// <summary>Stops a step for a reason that the user can act on, with no stack trace.</summary>
internal sealed class DiagnosticException(Diagnostic diagnostic) : Exception(diagnostic.ToString())
{
    public Diagnostic Diagnostic { get; } = diagnostic;

    public bool Is(Problem problem) => Diagnostic.Code == problem.Code;
}
