using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Resolution.Connectors;

namespace PyFlink.Core.Engines.Flink.Rules.Jars;

/// <summary>
/// When jars are unpacked into one, the last one's service file replaces the others', whose
/// connectors then cannot be found.
/// </summary>
internal sealed class ServiceMergeRule : IRule<Application>
{
    public void Check(Application application)
    {
        // Hudi's bundle holds Flink's formats for its own use.
        var hasHudi = application.Factories.Lists("hudi");
        bool IsMeantForUse(Factory factory) =>
            factory.IsAny(Factories.Connectors)
            || (!hasHudi && Connector.WithIdentifier(factory.Identifier!) is not null);

        // A factory that the code names is reported there, as an error.
        var lost = application.Factories.Unlisted.FindAll(factory =>
            application.Code.UseOf(factory.Identifier!) is null && IsMeantForUse(factory)
        );
        if (lost is [var first, ..])
        {
            var names = Wording.List(lost.Select(factory => $"'{factory.Identifier}'").Distinct());
            application.Report(
                Problems.OverwrittenServiceFile,
                first.Entry!.Location,
                $"The jar holds the factories for {names}, but "
                    + $"META-INF/services/{Factories.Service} does not list them: "
                    + "another jar's file has probably overwritten theirs.",
                "Merge the service files, as maven-shade's ServicesResourceTransformer does."
            );
        }
    }
}
