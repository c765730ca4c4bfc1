namespace PyFlink.Core.Foundation.Diagnostics;

internal static partial class Problems
{
    public static readonly Problem ImportWouldOverwrite = Error(
        1150,
        "`dotnet flink import` would have to overwrite a file."
    );
    public static readonly Problem NotImported = Warning(
        1151,
        "Something in a POM has no equivalent, and is not in the imported project."
    );
    public static readonly Problem ImportedDifferently = Message(
        1152,
        "Something in a POM is done another way in the imported project."
    );
}
