using static PyFlink.Core.Model.Settings.PropertyType;

namespace PyFlink.Core.Model.Settings;

/// <summary>What a build makes.</summary>
internal static class BuildProperties
{
    public static readonly Property PythonEntry = new(FilePath, "The script that starts the job.")
    {
        Default = "main.py",
        Option = "--script",
    };

    public static readonly Property EnableDefaultPythonItems = new(
        Flag,
        "Whether every .py file is taken without being named."
    )
    {
        Default = "true",
        IsForTargetsOnly = true,
    };

    public static readonly Property ExcludeJarEntries = new(
        List,
        "Patterns of the entries to leave out of the jar."
    );

    public static readonly Property FlinkMainClass = new(
        Text,
        "The Main-Class of the jar's manifest."
    );

    public static readonly Property SmallestZip = new(
        Flag,
        "Whether to deflate the jars inside the zip too, which is slower."
    )
    {
        Default = "false",
    };

    public static readonly Property FlinkVersions = new(
        List,
        "The Flink versions that a library is built for."
    );

    public static readonly Property FlinkIntermediatePath = new(
        FilePath,
        "The folder of the build's own files, if not flink/ under obj/."
    );

    public static readonly Property FlinkBuildOutOfProcess = new(
        Flag,
        "Whether to hand each target to `dotnet msbuild`, as in Visual Studio."
    )
    {
        Default = "false",
        IsForTargetsOnly = true,
    };

    public static readonly Property PrepareFlinkBuildDependsOn = new(
        List,
        "Your targets to run before the properties are read."
    )
    {
        IsForTargetsOnly = true,
    };

    public static readonly Property ResolvePythonDepsDependsOn = new(
        List,
        "Your targets to run before wheels are resolved."
    )
    {
        IsForTargetsOnly = true,
    };

    public static readonly Property ResolveJarDepsDependsOn = new(
        List,
        "Your targets to run before jars are resolved."
    )
    {
        IsForTargetsOnly = true,
    };

    public static readonly Property ShadeJarsDependsOn = new(
        List,
        "Your targets to run before the jars are merged."
    )
    {
        IsForTargetsOnly = true,
    };

    public static readonly Property ZipFlinkAppDependsOn = new(
        List,
        "Your targets to run before the zip is written."
    )
    {
        IsForTargetsOnly = true,
    };

    public static readonly Property DeployDependsOn = new(
        List,
        "Your targets to run before a deployment."
    )
    {
        IsForTargetsOnly = true,
    };
}
