using PyFlink.Core.Model.Settings;
using static PyFlink.Core.Model.Settings.PropertyType;

namespace PyFlink.Core.Engines.Flink;

/// <summary>What every platform that runs Flink reads.</summary>
internal static class FlinkProperties
{
    public static readonly Property FlinkVersion = new(
        Text,
        "The version of Flink that the application is built for."
    )
    {
        Default = "1.20",
        Option = "--flink-version",
        OptionAlias = "--flink",
    };

    public static readonly Property VerifyBeforeDeploy = new(
        Flag,
        "Whether a deployment first verifies the application. By default it does "
            + "when this machine has Flink already."
    )
    {
        Option = "--no-verify",
        SwitchValue = "false",
    };

    public static readonly Property ApplicationPropertiesFile = new(
        FilePath,
        "An application_properties.json to use in place of the build's."
    )
    {
        Option = "--properties",
    };
}
