namespace PyFlink.Core.Foundation.Diagnostics;

internal static partial class Problems
{
    public static readonly Problem ImportWouldOverwrite = Error(
        1150,
        "`dotnet flink import` would have to overwrite a file."
    );
    public static readonly Problem NotImported = Warning(
        1151,
        "Something in a POM or a folder has no equivalent, and is not in the imported project."
    );
    public static readonly Problem ImportedDifferently = Message(
        1152,
        "Something in a POM or a folder is done another way in the imported project."
    );
    public static readonly Problem LeftToDo = Warning(
        1153,
        "An imported job needs a change that `dotnet flink import` cannot make."
    );
    public static readonly Problem NothingToImport = Error(
        1154,
        "`dotnet flink import` does not take this file, or finds no job in this folder."
    );
}
