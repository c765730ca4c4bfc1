namespace PyFlink.Core.Foundation.Diagnostics;

internal enum Severity
{
    /// <summary>Worth knowing, and nothing to mend.</summary>
    Message,

    /// <summary>A likely failure.</summary>
    Warning,

    /// <summary>A certain failure.</summary>
    Error,
}
