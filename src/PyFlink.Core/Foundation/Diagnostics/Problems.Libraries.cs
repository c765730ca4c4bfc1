namespace PyFlink.Core.Foundation.Diagnostics;

internal static partial class Problems
{
    public static readonly Problem LibraryNotForRuntime = Error(
        1201,
        "A library has no build for the project's Flink version."
    );
    public static readonly Problem NewerLibraryFormat = Error(
        1202,
        "A library was packed in a newer format than this SDK reads."
    );
    public static readonly Problem DamagedLibrary = Error(
        1203,
        "A library's archive does not hold what its format requires."
    );
    public static readonly Problem LibrariesDisagree = Warning(
        1204,
        "Two libraries ask for different versions or settings of one thing."
    );
    public static readonly Problem LibraryVersionOverridden = Warning(
        1205,
        "The application's own version of a dependency is lower than, or outside, "
            + "what a library asks for."
    );
    public static readonly Problem CannotTravelInLibrary = Error(
        1206,
        "A library names a requirement by its URL, or has a `PythonArchive`."
    );
    public static readonly Problem NotALibrary = Warning(
        1207,
        "A `ProjectReference` names an application, not a library."
    );
    public static readonly Problem LibraryFileReplaced = Warning(
        1208,
        "A file of the application replaces one of a library."
    );
}
