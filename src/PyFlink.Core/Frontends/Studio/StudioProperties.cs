using PyFlink.Core.Model.Settings;
using static PyFlink.Core.Model.Settings.PropertyType;

namespace PyFlink.Core.Frontends.Studio;

/// <summary>What a project says of its note.</summary>
internal static class StudioProperties
{
    public static readonly Property ScalaVersion = new(
        Text,
        "The release of Scala 2.12, which Flink 1.x is built for, that compiles a note."
    )
    {
        Default = "2.12.20",
    };
}
