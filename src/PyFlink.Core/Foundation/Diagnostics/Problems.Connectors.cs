namespace PyFlink.Core.Foundation.Diagnostics;

internal static partial class Problems
{
    public static readonly Problem UnknownConnector = Error(
        2201,
        "A `FlinkConnector` has no [known name](connectors.md)."
    );
    public static readonly Problem ConnectorUnavailable = Error(
        2202,
        "A `FlinkConnector` has no release for the runtime."
    );
    public static readonly Problem ConnectorBuiltIn = Message(
        2203,
        "A `FlinkConnector` names something that comes with Flink."
    );
}
