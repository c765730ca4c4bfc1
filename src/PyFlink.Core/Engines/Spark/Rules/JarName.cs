namespace PyFlink.Core.Engines.Spark.Rules;

/// <summary>What a name such as <c>delta-core_2.12-2.4.0.jar</c> says.</summary>
internal sealed record JarName(string Artifact, string Version)
{
    /// <summary>The Scala that it is built for, as artifact names carry it, or null.</summary>
    public string? Scala
    {
        get
        {
            var isScalas = Artifact is "scala-library" or "scala-reflect" or "scala-compiler";
            if (isScalas && Version.Split('.') is ["2", var minor, _, ..])
            {
                return "2." + minor;
            }

            var suffix = Artifact.Split('_') is [_, .., var last] ? last : null;
            var isScala2 = suffix is "2.10" or "2.11" or "2.12" or "2.13";
            var isScala3 = suffix == "3" && Version != "";
            return isScala2 || isScala3 ? suffix : null;
        }
    }

    public static JarName Parse(string entryName)
    {
        var parts = Path.GetFileNameWithoutExtension(entryName).Split('-');

        // The version is the first part that starts with a digit, unless Scala's suffix comes
        // later: spark-sql-kafka-0-10_2.12-3.5.0.
        var suffix = Array.FindIndex(parts, part =>
            part.Contains("_2.1", StringComparison.Ordinal)
        );
        var number = Array.FindIndex(parts, 1, part => part is [>= '0' and <= '9', ..]);
        var version = suffix >= 0 ? suffix + 1 : number;
        return version < 0
            ? new(string.Join('-', parts), "")
            : new(string.Join('-', parts[..version]), string.Join('-', parts[version..]));
    }
}
