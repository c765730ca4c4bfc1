namespace PyFlink.Core.Foundation.Diagnostics;

internal static partial class Problems
{
    public static readonly Problem MissingEntryScript = Error(
        1001,
        "The entry script does not exist."
    );
    public static readonly Problem UnknownRuntime = Error(
        1002,
        "`FlinkVersion` or `SparkVersion` names a runtime that the service does not offer."
    );
    public static readonly Problem InvalidSetting = Error(
        1003,
        "A property or an item's metadata has a value that is not understood."
    );
    public static readonly Problem MissingFile = Error(
        1004,
        "A file or folder that the project names does not exist."
    );
    public static readonly Problem UnreadableFile = Error(
        1005,
        "A file is not valid text, JSON or XML, or holds merge-conflict markers."
    );
    public static readonly Problem LimitExceeded = Error(
        1006,
        "An input is larger or deeper than a [stated limit](limits.md)."
    );
    public static readonly Problem FileSystemFailure = Error(
        1007,
        "A file cannot be read or written."
    );
    public static readonly Problem MissingProgram = Error(
        1008,
        "A program that this step needs is not installed, or does not start."
    );
    public static readonly Problem UnsupportedDotnetSdk = Error(
        1009,
        "The .NET SDK is older than 10."
    );
    public static readonly Problem LockOutOfDate = Error(
        1010,
        "`flink.lock.json` is missing or out of date, and `RestoreLockedMode` forbids changing it."
    );
    public static readonly Problem UnreadableLock = Error(
        1011,
        "`flink.lock.json` is damaged, or is in a newer format."
    );
    public static readonly Problem UnusableFolderName = Error(
        1012,
        "The project's path holds a sequence such as `%20`, which MSBuild misreads."
    );
    public static readonly Problem SharedOutputs = Warning(
        1013,
        "Two projects in one folder share `bin`, `obj` or a lock file."
    );
    public static readonly Problem InvalidCommandLine = Error(
        1100,
        "The command line of `dotnet flink` is not understood."
    );
    public static readonly Problem InternalFault = Error(1999, "A fault in PyFlink.Sdk itself.");
}
