using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Resolution.Connectors;

namespace PyFlink.Core.Engines.Flink.Rules.Jars;

/// <summary>
/// When jars are unpacked into one, the last one's service file replaces the others', whose connectors then cannot be found.
/// </summary>
internal static class ServiceMergeCheck
{
    public static void Run(Application application)
    {
        // Hudi's bundle holds Flink's formats for its own use. A factory that the code names is reported there, as an error.
        var hasHudi = application.Factories.Listed.Exists(factory => factory.Identifier == "hudi");
        var lost = application.Factories.Unlisted.FindAll(factory =>
            application.Code.UseOf(factory.Identifier!) is null
            && (
                factory.IsAny(Factories.Connectors)
                || (!hasHudi && Connector.WithIdentifier(factory.Identifier!) is not null)
            )
        );
        if (lost is [var first, ..])
        {
            application.Report(
                Problems.OverwrittenServiceFile.At(
                    first.Entry!.Location,
                    $"The jar holds the factories for {Wording.List(lost.Select(factory => $"'{factory.Identifier}'").Distinct())}, but "
                        + $"META-INF/services/{Factories.Service} does not list them: another jar's file has probably overwritten theirs.",
                    "Merge the service files, as maven-shade's ServicesResourceTransformer does."
                )
            );
        }
    }
}
