using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Resolution.Connectors;

namespace PyFlink.Core.Engines.Flink.Rules.Code;

/// <summary>
/// Each connector, format and catalog that the code names has a factory, and only one of a kind.
/// </summary>
internal sealed class FactoryRule : IRule<Application>
{
    /// <summary>Table formats, whose options are their own and not Flink's.</summary>
    private static readonly string[] Lakes = ["iceberg", "hudi", "paimon"];

    public void Check(Application application)
    {
        foreach (var option in application.Code.Options.Where(option => option.Value is not null))
        {
            if (option.IsConnector || IsKnownConnectorPair(option))
            {
                Require(application, option, "connector", Factories.Connectors);
            }
            else if (option.IsFormat && IsFlinksFormat(application.Code, option))
            {
                Require(application, option, "format", Factories.Formats);
                RequireRecordFormat(application, option);
            }
            else if (
                option.IsCatalogType
                && application.ClassPath.Providers(Factories.LegacyService) is []
            )
            {
                Require(application, option, "catalog", Factories.Catalogs);
            }
        }
    }

    private static bool IsKnownConnectorPair(Option option) =>
        option is { Kind: OptionKind.Pair, Key: "connector" }
        && Connector.WithIdentifier(option.Value!) is not null;

    /// <summary>
    /// A table without a connector belongs to a catalog, which may mean anything by <c>format</c>.
    /// </summary>
    private static bool IsFlinksFormat(ApplicationCode code, Option format) =>
        format.Sibling("connector") is { } connector
            ? !Lakes.Contains(connector.Value)
            : !code.Options.Exists(option => option.Kind == OptionKind.Catalog);

    private static void Require(Application application, Option option, string noun, string[] kinds)
    {
        var listed = application.Factories.Listed;
        var named = listed.FindAll(factory => factory.Identifier == option.Value);
        var isCertain = option.Kind != OptionKind.Pair;
        foreach (var kind in kinds)
        {
            var rivals = named.FindAll(factory => factory.Kinds.Contains(kind));
            if (rivals.Count > 1)
            {
                application.Report(
                    Problems.AmbiguousFactory,
                    option.Site,
                    $"Flink will not choose among the factories for the {noun} '{option.Value}': "
                        + $"{Wording.List(rivals.Select(Describe))}.",
                    "Keep only one of the jars that bring them.",
                    isCertain
                );
                return;
            }
        }

        // A factory whose supertypes are unknown may be of any kind.
        bool MayServe(Factory factory) =>
            factory.IsAny(kinds) || (factory.Entry is not null && factory.Kinds.Count == 0);
        var mayBeUnnamed = listed.Exists(factory =>
            factory.Identifier is null && MayServe(factory)
        );

        // Hive's catalog makes its tables itself.
        var isHive = option.Value == "hive" && named.Exists(each => each.IsAny(Factories.Catalogs));
        if (!named.Exists(MayServe) && !mayBeUnnamed && !isHive)
        {
            application.Report(
                Problems.MissingFactory,
                option.Site,
                $"Neither the jar nor {application.Engine.Name} has a factory for the "
                    + $"{noun} '{option.Value}'.",
                Remedy(application, option.Value!, kinds),
                isCertain
            );
        }
    }

    private static string Describe(Factory factory) =>
        factory.Entry switch
        {
            null => $"the runtime's {factory.Class}",
            { Artifact: { } artifact } => $"{factory.Class} of {artifact}",
            _ => factory.Class,
        };

    private static string Remedy(Application application, string identifier, string[] kinds)
    {
        var factories = application.Factories;
        if (factories.Unlisted.Find(factory => factory.Identifier == identifier) is { } unlisted)
        {
            return $"The jar holds {unlisted.Class}, "
                + $"but META-INF/services/{Factories.Service} does not list it. "
                + application.Advice.Either(
                    "Check that no JarFilter, JarMerge or ExcludeJarEntries drops that file.",
                    "Merge the service files, as maven-shade's ServicesResourceTransformer does."
                );
        }

        var offered = factories
            .Listed.FindAll(factory => factory.IsAny(kinds))
            .Select(factory => factory.Identifier)
            .OfType<string>()
            .ToList();
        if (Connector.WithIdentifier(identifier) is { } connector)
        {
            var isInJar =
                connector.Identifiers.Intersect(offered).Any() || factories.Lists(identifier);
            return isInJar
                ? $"The jar has {connector.Name}, but that release offers no such thing. "
                    + $"It and the runtime offer {Wording.List(offered.Distinct().Order())}."
                : application.Advice.AddConnector(connector.Name);
        }

        var known = offered.Concat(Connector.All().SelectMany(each => each.Identifiers));
        var near = Spelling.Nearest(identifier, known);
        return near is [var nearest, ..] && Math.Abs(nearest.Length - identifier.Length) <= 2
            ? $"Did you mean '{nearest}'?"
            : application.Advice.AddUnknownArtifact();
    }

    /// <summary>
    /// Parquet and ORC write whole files, and only the file system connector deals in those.
    /// </summary>
    private static void RequireRecordFormat(Application application, Option format)
    {
        var named = application.Factories.Listed.FindAll(factory =>
            factory.Identifier == format.Value && factory.IsAny(Factories.Formats)
        );
        var isForFiles =
            named.Count > 0 && !named.Exists(each => each.IsAny(Factories.RecordFormats));
        var connector = format.Sibling("connector")?.Value;
        if (isForFiles && connector is not null && Connector.WithIdentifier(connector) is not null)
        {
            application.Report(
                Problems.MissingFactory,
                format.Site,
                $"The format '{format.Value}' is for whole files, "
                    + $"and the connector '{connector}' needs one for single records.",
                "Use a format such as 'json' or 'avro'."
            );
        }
    }
}
