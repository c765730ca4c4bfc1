namespace PyFlink.Core.Resolution.Maven;

internal static class Explanations
{
    /// <summary>
    /// Moves a problem that was found in somebody's POM to the user's line that led there, keeping the POM's place in its text.
    /// </summary>
    public static Diagnostic MovedTo(this Diagnostic diagnostic, Location location) =>
        diagnostic with
        {
            Location = location,
            Cause =
                diagnostic.Location is { } found && found.File != location.File
                    ? $"{found}: {diagnostic.Cause}"
                    : diagnostic.Cause,
        };
}
