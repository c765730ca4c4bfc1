namespace PyFlink.Core.Resolution.Maven;

internal static class DiagnosticExtensions
{
    /// <summary>Moves a problem in a POM to the user's line, and names the POM in it.</summary>
    public static Diagnostic MovedTo(this Diagnostic diagnostic, Location location)
    {
        var moved = diagnostic with { Location = location };
        return diagnostic.Location is { } found && found.File != location.File
            ? moved with
            {
                Cause = $"{found}: {diagnostic.Cause}",
            }
            : moved;
    }
}
