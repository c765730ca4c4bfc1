namespace PyFlink.Core.Foundation.Diagnostics;

internal static partial class Problems
{
    public static readonly Problem ClashingFiles = Error(
        1101,
        "Two of the project's files would have one path in the zip."
    );
    public static readonly Problem FileHidesPackage = Warning(
        1102,
        "A file of the project replaces one of a Python package."
    );
    public static readonly Problem LinkLeavesProject = Warning(
        1103,
        "A symbolic link brings in a file from outside the project."
    );
    public static readonly Problem LinkLoops = Warning(
        1104,
        "A symbolic link leads to a folder that holds it, and is not followed."
    );
    public static readonly Problem InstalledPackagesIgnored = Warning(
        1105,
        "A folder that `pip install --target` filled is left out."
    );
    public static readonly Problem SeveralPythonArchives = Warning(
        1106,
        "Several `PythonArchive` items need a comma list, which the service does not document."
    );
    public static readonly Problem RunOptionReplaced = Message(
        1107,
        "A run option in `application_properties.json` gives way to what the zip holds."
    );
    public static readonly Problem MisspelledName = Warning(
        1108,
        "A property, item or metadata has nearly the name of one of the SDK's, and has no effect."
    );
}
