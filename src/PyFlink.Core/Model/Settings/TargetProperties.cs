using static PyFlink.Core.Model.Settings.PropertyType;

namespace PyFlink.Core.Model.Settings;

/// <summary>
/// What a project is built for. Each platform declares the version of its engine.
/// </summary>
internal static class TargetProperties
{
    public static readonly Property DeployTarget = new(
        Text,
        "Where the application will run: ManagedFlink or OciDataFlow."
    )
    {
        Default = "ManagedFlink",
    };

    public static readonly Property PythonVersion = new(
        Text,
        "The Python to build for, if it is not the runtime's."
    );

    public static readonly Property JavaVersion = new(
        Text,
        "The Java to build for, if it is not the runtime's."
    );

    public static readonly Property GlibcVersion = new(
        Text,
        "The runtime's glibc, if it is newer than 2.17."
    )
    {
        Option = "--glibc",
    };

    public static readonly Property TargetArchitecture = new(
        Text,
        "The processor: x86_64 or aarch64."
    )
    {
        Default = "x86_64",
        Option = "--arch",
    };
}
