namespace PyFlink.Core.Foundation.Diagnostics;

internal static partial class Problems
{
    public static readonly Problem InvalidRequirement = Error(
        3001,
        "A requirement, or a line of a requirements file, is not understood."
    );
    public static readonly Problem PackageNotFound = Error(
        3002,
        "No index or wheelhouse has a required package, or a matching version."
    );
    public static readonly Problem PackageConflict = Error(
        3003,
        "No set of package versions meets every requirement."
    );
    public static readonly Problem NoUsableWheel = Error(
        3004,
        "A required package has no wheel for the target's Python, processor or glibc."
    );
    public static readonly Problem SourceBuildFailed = Error(
        3005,
        "A package has only source code, and pip cannot make a wheel for the target of it."
    );
    public static readonly Problem InvalidWheel = Error(
        3006,
        "A wheel's name, layout or metadata is not valid."
    );
    public static readonly Problem InvalidIndexPage = Error(
        3007,
        "A package index answers with something that is not a list of files."
    );
    public static readonly Problem RequirementHashMismatch = Error(
        3008,
        "A package does not match its `--hash` options, or lacks them where they are required."
    );
    public static readonly Problem UnsupportedRequirement = Error(
        3009,
        "A requirement cannot be bundled, or its file is of another kind or for another target."
    );
    public static readonly Problem RuntimeVersionDiffers = Warning(
        3020,
        "The project asks for another version of a package that the runtime owns."
    );
    public static readonly Problem RuntimeRangeExceeded = Warning(
        3021,
        "A bundled package is outside the range that the runtime's own packages require."
    );
    public static readonly Problem IncompatibleNumpy = CheckError(
        3022,
        "numpy 2 is bundled for a runtime whose pyarrow was built for numpy 1."
    );
    public static readonly Problem WheelsOverlap = Warning(
        3023,
        "Two wheels write different bytes to one path."
    );
    public static readonly Problem PthFileIgnored = Warning(
        3024,
        "A wheel has a `.pth` file, which Python will not run from the bundled folder."
    );
    public static readonly Problem NewerWheelFormat = Warning(
        3025,
        "A wheel is in a newer minor version of the wheel format."
    );
    public static readonly Problem YankedVersion = Warning(
        3026,
        "A pinned version was withdrawn by its publisher."
    );
    public static readonly Problem UnknownExtra = Warning(
        3027,
        "A requirement names an extra that the package does not have."
    );
    public static readonly Problem DefaultRequirementsFailed = Warning(
        3028,
        "The dependencies of a pyproject.toml that is not named cannot be had, and are left out."
    );
    public static readonly Problem HeldBackByRuntime = Message(
        3040,
        "A package is older than it could be, to suit the runtime's own packages."
    );
    public static readonly Problem NewerVersionLacksWheel = Message(
        3041,
        "A newer version was passed over because it has no wheel for the target."
    );
    public static readonly Problem LacksWheel = Message(
        3042,
        "A package has no wheel for the target, so pip built one, or the runtime's copy is used."
    );
    public static readonly Problem RequirementsNotRead = Message(
        3043,
        "A pyproject.toml or a conda environment lists packages that are not bundled."
    );
    public static readonly Problem DefaultRequirementsRead = Message(
        3044,
        "A pyproject.toml that is not named is read for the first time."
    );
}
