namespace PyFlink.Core.Foundation.Diagnostics;

internal static partial class Problems
{
    public static readonly Problem SecondJobInScript = CheckError(
        5040,
        "The script is sure to start a second job, and the service accepts one."
    );
    public static readonly Problem ScriptAsksAfterJob = CheckError(
        5041,
        "The script is sure to wait for its job, read its rows or ask for its status, "
            + "which the service refuses."
    );
    public static readonly Problem JarPathNotInZip = CheckError(
        5042,
        "The code gives Flink the path of a jar that is not in the zip."
    );
    public static readonly Problem RelativeDataPath = Warning(
        5043,
        "The code opens a file of the zip by a path that is relative to the working folder."
    );
    public static readonly Problem RelativePropertiesPath = Warning(
        5044,
        "The code's only path to `application_properties.json` is a relative one."
    );
}
