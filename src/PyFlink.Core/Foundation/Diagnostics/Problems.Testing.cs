namespace PyFlink.Core.Foundation.Diagnostics;

internal static partial class Problems
{
    public static readonly Problem NoTestFiles = Message(
        9040,
        "The project has no test file, so pytest was not started."
    );
    public static readonly Problem NoTestsRan = Message(
        9041,
        "pytest found no test, or the filter matched none."
    );
    public static readonly Problem TestsHaveNoJava = Message(
        9042,
        "No suitable Java was found, so tests cannot start Flink or Spark."
    );
    public static readonly Problem TestOptionIgnored = Message(
        9043,
        "An option of `dotnet test` has no meaning for pytest."
    );
    public static readonly Problem OneFlinkVersionTested = Message(
        9044,
        "A library is tested on only one of its `FlinkVersions`."
    );
}
