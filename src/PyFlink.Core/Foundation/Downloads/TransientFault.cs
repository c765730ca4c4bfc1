namespace PyFlink.Core.Foundation.Downloads;

/// <summary>A failure that may pass. The user sees its diagnostic if every attempt fails.</summary>
internal sealed class TransientFault(Diagnostic diagnostic) : Exception(diagnostic.Cause)
{
    public Diagnostic Diagnostic { get; } = diagnostic;

    public TimeSpan? RetryAfter { get; init; }

    /// <summary>Fewer for a fault that is slow to meet, or unlikely to pass.</summary>
    public int Attempts { get; init; } = 5;
}
