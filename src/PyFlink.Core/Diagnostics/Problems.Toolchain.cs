namespace PyFlink.Core.Diagnostics;

public static partial class Problems
{
    public static readonly Problem UnsuitablePython = Error(9002, "No Python that this release of PyFlink supports was found.");
    public static readonly Problem UnsuitableJava = Error(9003, "No Java that this release of Flink supports was found.");
    public static readonly Problem EnvironmentFailed =
        Error(9004, "The virtual environment cannot be made, or pip cannot install into it.");
    public static readonly Problem EnvironmentDiffers = Warning(9005, "The local Python or its packages are not those of the service.");
}
