namespace PyFlink.Core.Engines.Local.Toolchain;

/// <summary>An interpreter on this machine, as it describes itself.</summary>
/// <param name="Glibc">Null on Windows, macOS and musl.</param>
/// <param name="FlinkHome">Its <c>pyflink</c> folder, with Flink's distribution, or null.</param>
internal sealed record LocalPython(
    string Executable, Version Version, string Processor, Version? Glibc, string? FlinkHome)
{
    /// <summary>These would make an interpreter see packages other than its own.</summary>
    public static Dictionary<string, string?> CleanVariables =>
        new() { ["PYTHONHOME"] = null, ["PYTHONPATH"] = null, ["PYTHONIOENCODING"] = "utf-8" };

    /// <summary>Its <c>pyspark</c> folder, with Spark's distribution, or null.</summary>
    public string? SparkHome { get; init; }

    public bool HasPytest { get; init; }

    /// <summary>The user named it with <c>LocalPython</c>, and it is used as it is.</summary>
    public bool IsNamed { get; init; }

    public string? FlinkRelease => ReleaseOfJar(FlinkHome, "lib", "flink-dist*.jar");

    public string? SparkRelease => ReleaseOfJar(SparkHome, "jars", "spark-core_*.jar");

    /// <summary>The interpreter of a virtual environment.</summary>
    public static string PathIn(string environment) => OperatingSystem.IsWindows()
        ? Path.Combine(environment, "Scripts", "python.exe")
        : Path.Combine(environment, "bin", "python");

    /// <summary>The interpreter in a folder. On Windows, an installation has it on top.</summary>
    public static string? FindIn(string folder)
    {
        string[] others = ["python.exe", Path.Combine("bin", "python3")];
        var paths = others.Select(name => Path.Combine(folder, name)).Prepend(PathIn(folder));
        return paths.FirstOrDefault(File.Exists);
    }

    public ChildProcess Command(Machine machine, params IEnumerable<string> arguments) =>
        new(machine, Executable, [.. arguments]) { Variables = CleanVariables };

    private static string? ReleaseOfJar(string? home, string folder, string pattern)
    {
        if (home is null || !Directory.Exists(Path.Combine(home, folder)))
        {
            return null;
        }

        var jar = Directory.EnumerateFiles(Path.Combine(home, folder), pattern).FirstOrDefault();
        return Path.GetFileNameWithoutExtension(jar)?.Split('-', 3)[^1];
    }
}
