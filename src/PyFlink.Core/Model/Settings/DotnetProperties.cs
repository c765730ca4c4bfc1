using static PyFlink.Core.Model.Settings.PropertyType;

namespace PyFlink.Core.Model.Settings;

/// <summary>The .NET SDK's own properties that the steps read.</summary>
internal static class DotnetProperties
{
    public static readonly Property OutputType = new(
        Text,
        "Library, or anything else for an application."
    );

    public static readonly Property PackageId = new(Text, "The name of a library's package.");

    public static readonly Property Version = new(Text, "The project's version.");

    public static readonly Property TargetDir = new(FilePath, "The folder of the build's result.")
    {
        Default = "bin",
    };

    public static readonly Property TargetPath = new(FilePath, "The build's result.");

    public static readonly Property ProjectAssetsFile = new(FilePath, "What NuGet has restored.")
    {
        Default = "obj/project.assets.json",
    };

    public static readonly Property RestoreLockedMode = new(
        Flag,
        "Whether the lock file must stay as it is."
    );

    public static readonly Property RestoreForceEvaluate = new(
        Flag,
        "Whether every pin is chosen afresh."
    );

    public static readonly Property NoWarn = new(List, "The warnings to leave out.");

    public static readonly Property WarningsAsErrors = new(List, "The warnings that are errors.");

    public static readonly Property WarningsNotAsErrors = new(
        List,
        "The errors of checks that are only warnings."
    );

    public static readonly Property TreatWarningsAsErrors = new(
        Flag,
        "Whether every warning is an error."
    );

    public static readonly Property VSTestCollect = new(
        List,
        "What `dotnet test --collect` names."
    );

    public static readonly Property VSTestLogger = new(List, "What `dotnet test --logger` names.");

    public static readonly Property VSTestTestCaseFilter = new(
        Text,
        "What `dotnet test --filter` says."
    );

    public static readonly Property VSTestListTests = new(
        Flag,
        "Whether `dotnet test` only lists the tests."
    );

    public static readonly Property VSTestResultsDirectory = new(
        FilePath,
        "Where `dotnet test` writes its results."
    );
}
