namespace PyFlink.Testing;

/// <summary>The repository that these tests were built from.</summary>
internal static class Checkout
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string PathOf(string relativePath) => Path.GetFullPath(relativePath, Root);

    /// <summary>The text of all such files below a folder.</summary>
    public static string TextOf(string folder, string pattern) =>
        string.Concat(
            Directory
                .GetFiles(PathOf(folder), pattern, SearchOption.AllDirectories)
                .Select(File.ReadAllText)
        );

    /// <summary>
    /// Asserts that a committed file holds this text. With <c>PYFLINK_UPDATE_SNAPSHOTS</c> set,
    /// rewrites it first.
    /// </summary>
    public static void MatchesSnapshot(string relativePath, string text)
    {
        if (Environment.GetEnvironmentVariable("PYFLINK_UPDATE_SNAPSHOTS") is { Length: > 0 })
        {
            File.WriteAllText(PathOf(relativePath), text);
        }

        Assert.Equal(
            File.ReadAllText(PathOf(relativePath)),
            text,
            ignoreLineEndingDifferences: true
        );
    }

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "PyFlink.Sdk.sln"))
            ? folder
            : FindRoot(Path.GetDirectoryName(folder)!);
}
