using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Platforms.OciDataFlow;

/// <summary>The folders of a Data Flow archive.</summary>
internal static class ArchiveFolders
{
    /// <summary>Where the service unpacks it.</summary>
    public const string Mount = "/opt/dataflow/";

    public const string Java = "java/";
    public const string User = "python/lib/user/";

    /// <summary>
    /// Oracle's outline leaves out the last level, but the archives of its packager have it.
    /// </summary>
    public static string SitePackages(Target target) =>
        $"python/lib/python{target.PythonVersion.ToString(2)}/site-packages/";

    /// <summary>
    /// The length of <c>python/lib/</c>, <c>python/lib32/</c> or <c>python/lib64/</c> at the start
    /// of a name, or 0.
    /// </summary>
    public static int PythonLibraryLength(ReadOnlySpan<char> name)
    {
        if (name.StartsWith("python/lib/"))
        {
            return "python/lib/".Length;
        }

        var isSized = name.StartsWith("python/lib32/") || name.StartsWith("python/lib64/");
        return isSized ? "python/lib64/".Length : 0;
    }

    public static bool IsJar(string name) =>
        name.EndsWith(".jar", StringComparison.OrdinalIgnoreCase);
}
