namespace PyFlink.Testing;

/// <summary>
/// Real inputs that are kept outside the repository. Each is found by a variable, without which the
/// test is skipped.
/// </summary>
internal static class RealInputs
{
    /// <summary>
    /// Something under the shared folder, which holds <c>data/</c> and <c>sources/</c>.
    /// </summary>
    public static string Shared(string relativePath) => Find("PYFLINK_SHARED", relativePath);

    /// <summary>
    /// Something under the output of the shared folder's <c>tools/unpack-recorded</c>.
    /// </summary>
    public static string Recorded(string relativePath) => Find("PYFLINK_RECORDED", relativePath);

    /// <summary>
    /// Something under the output of the shared folder's <c>tools/make-workload</c>.
    /// </summary>
    public static string Workload(string relativePath) => Find("PYFLINK_WORKLOAD", relativePath);

    /// <summary>
    /// Something under the folder that holds the engines of <c>tools/make-engine</c>, and uv.
    /// </summary>
    public static string Engines(string relativePath) => Find("PYFLINK_ENGINES", relativePath);

    /// <summary>
    /// Something under the output of the shared folder's <c>tools/make-real-repository</c>.
    /// </summary>
    public static string RealJars(string relativePath) => Find("PYFLINK_REAL_JARS", relativePath);

    /// <summary>
    /// A theory's rows, read from the shared folder. Without that folder there is one row, so that
    /// the skip shows.
    /// </summary>
    public static TheoryData<string> Cases(Func<IEnumerable<string>> names) =>
        string.IsNullOrEmpty(Environment.GetEnvironmentVariable("PYFLINK_SHARED"))
            ? ["all"]
            : [.. names()];

    private static string Find(string variable, string relativePath)
    {
        var folder = Environment.GetEnvironmentVariable(variable);
        Assert.SkipWhen(string.IsNullOrEmpty(folder), $"{variable} is not set.");
        return Path.GetFullPath(Path.Combine(folder, relativePath));
    }
}
