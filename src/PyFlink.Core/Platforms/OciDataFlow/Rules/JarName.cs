namespace PyFlink.Core.Platforms.OciDataFlow.Rules;

/// <summary>What a jar's file name says, by Maven's and sbt's habits: <c>delta-core_2.12-2.4.0.jar</c>.</summary>
internal sealed record JarName(string Artifact, string Version)
{
    /// <summary>The Scala that it is built for, as artifact names carry it, or null.</summary>
    public string? Scala =>
        Artifact is "scala-library" or "scala-reflect" or "scala-compiler"
        && Version.Split('.') is ["2", var minor, _, ..]
            ? "2." + minor
        : Artifact.Split('_')
            is [_, .., ("2.10" or "2.11" or "2.12" or "2.13" or "3") and var suffix]
        && (suffix is not "3" || Version is not "")
            ? suffix
        : null;

    public static JarName Parse(string entryName)
    {
        var parts = Path.GetFileNameWithoutExtension(entryName).Split('-');

        // The version is the first part that starts with a digit, unless Scala's suffix comes later: spark-sql-kafka-0-10_2.12-3.5.0.
        var suffixed = Array.FindIndex(parts, part =>
            part.Contains("_2.1", StringComparison.Ordinal)
        );
        var version =
            suffixed >= 0
                ? suffixed + 1
                : Array.FindIndex(parts, 1, part => part is [>= '0' and <= '9', ..]);
        return version < 0
            ? new(string.Join('-', parts), "")
            : new(string.Join('-', parts[..version]), string.Join('-', parts[version..]));
    }
}
