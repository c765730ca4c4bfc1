namespace PyFlink.Core.Foundation.Diagnostics;

internal static partial class Problems
{
    public static readonly Problem UnsuitablePython = Error(
        9002,
        "No Python that this release of PyFlink or PySpark supports was found."
    );
    public static readonly Problem UnsuitableJava = Error(
        9003,
        "No Java that this release of Flink or Spark supports was found."
    );
    public static readonly Problem EnvironmentFailed = Error(
        9004,
        "The virtual environment cannot be made, or packages cannot be installed."
    );
    public static readonly Problem EnvironmentDiffers = Warning(
        9005,
        "The local Python or its packages are not those of the service."
    );
    public static readonly Problem PythonNotFetched = Error(
        9020,
        "No suitable Python is installed, and fetching one failed."
    );
    public static readonly Problem JavaNotFetched = Error(
        9021,
        "No suitable Java is installed, and fetching one failed."
    );
    public static readonly Problem RuntimeNotUnpacked = Error(
        9022,
        "The archive of a fetched Java is damaged or unsafe, or cannot be unpacked."
    );
}
