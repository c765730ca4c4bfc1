namespace PyFlink.Core.Foundation.Diagnostics;

internal static partial class Problems
{
    public static readonly Problem ForbiddenPackage = Error(
        7001,
        "pyspark or py4j is asked for. Data Flow provides them, and a second copy makes runs fail."
    );
    public static readonly Problem OutsideDataFlowFolders = CheckError(
        7002,
        "The archive has files outside the folders that Data Flow allows."
    );
    public static readonly Problem UnusedArchiveFile = Warning(
        7003,
        "The archive has files where Data Flow will not use them."
    );
    public static readonly Problem PackagesForOtherPython = CheckError(
        7004,
        "The archive's Python packages are for another Python than the Spark version's."
    );
    public static readonly Problem UnloadableNativeCode = CheckError(
        7005,
        "Native code is for another system, processor or Python, or needs a newer glibc."
    );
    public static readonly Problem UnloadableNativeCodeInJar = Warning(
        7006,
        "A jar's native libraries are for another processor, or need a newer glibc."
    );
    public static readonly Problem JarTooNewForSpark = CheckError(
        7007,
        "A jar is compiled for a newer Java than the Spark version's."
    );
    public static readonly Problem JarPartlyTooNewForSpark = Warning(
        7008,
        "A good part of a jar is compiled for a newer Java than the Spark version's."
    );
    public static readonly Problem JarForOtherScala = Warning(
        7009,
        "A jar is built for another Scala than the Spark version's."
    );
    public static readonly Problem SparkJarInArchive = Warning(
        7010,
        "The archive has one of Spark's or Scala's own jars."
    );
    public static readonly Problem InvalidPackagesLine = Error(
        7011,
        "A line of packages.txt is neither Maven coordinates nor the address of a jar."
    );
    public static readonly Problem MissingJarUrl = Error(
        7012,
        "There is no file at an address in packages.txt."
    );
    public static readonly Problem NotForDataFlow = Warning(
        7013,
        "The project has items that only Managed Flink uses."
    );
}
