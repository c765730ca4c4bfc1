namespace PyFlink.Testing;

/// <summary>
/// A real Flink or Spark with its Python and Java, in a folder of <c>PYFLINK_ENGINES</c>.
/// Without that variable the test is skipped.
/// </summary>
/// <param name="Version">
/// What a project writes in FlinkVersion or SparkVersion to run on it.
/// </param>
internal sealed record RealEngine(string Folder, string Version)
{
    public static RealEngine Flink1 => new(RealInputs.Engines("flink-1.20"), "1.20");

    /// <summary>Flink 2.1, which the service does not offer, plays 2.2.</summary>
    public static RealEngine Flink2 => new(RealInputs.Engines("flink-2.1"), "2.2");

    public static RealEngine Spark => new(RealInputs.Engines("spark-3.5"), "3.5.0");

    public string Python => Path.Combine(Folder, "bin", "python");

    public string JavaHome => Path.Combine(Folder, "lib", "jvm");

    /// <summary>The engine for a theory's row.</summary>
    public static RealEngine Flink(string version) => version[0] == '1' ? Flink1 : Flink2;

    /// <summary>
    /// Makes these variables those of a user who has named this engine, and fetches nothing.
    /// </summary>
    public void AddTo(Dictionary<string, string> variables)
    {
        variables["LocalPython"] = Python;
        variables["JAVA_HOME"] = JavaHome;
        variables["FetchRuntime"] = "false";
        variables["AWS_EC2_METADATA_DISABLED"] = "true";

        // The engines' own scripts need a shell and its tools.
        variables["PATH"] = $"{variables.GetValueOrDefault("PATH")}:/usr/bin:/bin".TrimStart(':');
    }
}
