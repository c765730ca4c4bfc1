namespace PyFlink.Core.Foundation.Diagnostics;

/// <summary>One occurrence of a <see cref="Problem"/>.</summary>
internal sealed record Diagnostic(
    string Code,
    Severity Severity,
    Location? Location,
    string Cause,
    string Fix,
    bool IsCheck
)
{
    /// <summary>The cause, then the fix: on its own line when the cause takes several.</summary>
    public string Text => (Cause + (Cause.Contains('\n') ? "\n" : " ") + Fix).TrimEnd();

    /// <summary>MSBuild's canonical form, which IDEs and CI systems recognise.</summary>
    public override string ToString()
    {
        var origin = Location is null ? "" : $"{Location}: ";
        return $"{origin}{Severity.ToString().ToLowerInvariant()} {Code}: {Text}";
    }
}
