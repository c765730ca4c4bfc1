namespace PyFlink.Core.Foundation.Downloads;

/// <summary>A failure that another attempt may not meet. <see cref="Diagnostic"/> is what the user is told if every attempt does.</summary>
internal sealed class TransientFault(Diagnostic diagnostic) : Exception(diagnostic.Cause)
{
    public Diagnostic Diagnostic { get; } = diagnostic;

    public TimeSpan? RetryAfter { get; init; }

    /// <summary>Fewer for a fault that is slow to meet, or unlikely to pass.</summary>
    public int Attempts { get; init; } = 5;
}
