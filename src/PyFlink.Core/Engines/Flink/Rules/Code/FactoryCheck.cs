using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Resolution.Connectors;

namespace PyFlink.Core.Engines.Flink.Rules.Code;

/// <summary>Each connector, format and catalog that the code names has a factory, and only one of a kind.</summary>
internal sealed class FactoryCheck(Application application)
{
    /// <summary>Table formats, whose options are their own and not Flink's.</summary>
    private static readonly string[] Lakes = ["iceberg", "hudi", "paimon"];

    private Factories Factories => application.Factories;

    public static void Run(Application application)
    {
        var check = new FactoryCheck(application);
        application.Code.Options.FindAll(option => option.Value is not null).ForEach(check.Judge);
    }

    private void Judge(Option option)
    {
        if (option.IsConnector)
        {
            Require(option, "connector", Factories.Connectors);
        }
        else if (
            option is { Kind: OptionKind.Pair, Key: "connector" }
            && Connector.WithIdentifier(option.Value!) is not null
        )
        {
            Require(option, "connector", Factories.Connectors);
        }
        else if (option.IsFormat && IsFlinksFormat(option))
        {
            Require(option, "format", Factories.Formats);
            RequireRecordFormat(option);
        }
        else if (
            option.IsCatalogType
            && application.ClassPath.Providers(service => service == Factories.LegacyService) is []
        )
        {
            Require(option, "catalog", Factories.Catalogs);
        }
    }

    /// <summary>A table without a connector belongs to a catalog, which may mean anything by <c>format</c>.</summary>
    private bool IsFlinksFormat(Option format) =>
        format.Sibling("connector") is { } connector
            ? !Lakes.Contains(connector.Value)
            : !application.Code.Options.Exists(option => option.Kind == OptionKind.Catalog);

    private void Require(Option option, string noun, string[] kinds)
    {
        var named = Factories.Listed.FindAll(factory => factory.Identifier == option.Value);
        foreach (var kind in kinds)
        {
            if (named.FindAll(factory => factory.Kinds.Contains(kind)) is [_, _, ..] rivals)
            {
                var described = rivals.Select(factory =>
                    factory.Entry is null ? $"the runtime's {factory.Class}"
                    : factory.Entry.Artifact is { } artifact ? $"{factory.Class} of {artifact}"
                    : factory.Class
                );
                application.Report(
                    Problems.AmbiguousFactory,
                    option.Site,
                    $"Flink will not choose among the factories for the {noun} '{option.Value}': {Wording.List(described)}.",
                    "Keep only one of the jars that bring them.",
                    option.Kind != OptionKind.Pair
                );
                return;
            }
        }

        // A factory whose supertypes are unknown may be of any kind, and Hive's catalog makes its tables itself.
        bool MayServe(Factory factory) =>
            factory.IsAny(kinds) || (factory.Entry is not null && factory.Kinds.Count == 0);
        var isServed = named.Exists(factory =>
            MayServe(factory) || (option.Value == "hive" && factory.IsAny(Factories.Catalogs))
        );
        if (
            !isServed
            && !Factories.Listed.Exists(factory => factory.Identifier is null && MayServe(factory))
        )
        {
            application.Report(
                Problems.MissingFactory,
                option.Site,
                $"Neither the jar nor {application.Engine.Name} has a factory for the {noun} '{option.Value}'.",
                Remedy(option.Value!, kinds),
                option.Kind != OptionKind.Pair
            );
        }
    }

    private string Remedy(string identifier, string[] kinds)
    {
        if (Factories.Unlisted.Find(factory => factory.Identifier == identifier) is { } unlisted)
        {
            return $"The jar holds {unlisted.Class}, but META-INF/services/{Factories.Service} does not list it. "
                + application.Advice.Either(
                    "Check that no JarFilter, JarMerge or ExcludeJarEntries drops that file.",
                    "Merge the service files, as maven-shade's ServicesResourceTransformer does."
                );
        }

        var offered = Factories
            .Listed.FindAll(factory => factory.IsAny(kinds))
            .Select(factory => factory.Identifier)
            .OfType<string>()
            .ToList();
        if (Connector.WithIdentifier(identifier) is { } connector)
        {
            return
                connector.Identifiers.Intersect(offered).Any()
                || Factories.Listed.Exists(factory => factory.Identifier == identifier)
                ? $"The jar has {connector.Name}, but that release offers no such thing. "
                    + $"It and the runtime offer {Wording.List(offered.Distinct().Order())}."
                : application.Advice.AddConnector(connector.Name);
        }

        return
            Spelling.Nearest(
                identifier,
                offered.Concat(Connector.All().SelectMany(each => each.Identifiers))
            )
                is [var nearest, ..]
            && Math.Abs(nearest.Length - identifier.Length) <= 2
            ? $"Did you mean '{nearest}'?"
            : application.Advice.AddUnknownArtifact();
    }

    /// <summary>Parquet and ORC write whole files, and only the file system connector deals in those.</summary>
    private void RequireRecordFormat(Option format)
    {
        var named = Factories.Listed.FindAll(factory =>
            factory.Identifier == format.Value && factory.IsAny(Factories.Formats)
        );
        if (
            named is [_, ..]
            && !named.Exists(factory => factory.IsAny(Factories.RecordFormats))
            && format.Sibling("connector")?.Value is { } connector
            && Connector.WithIdentifier(connector) is not null
        )
        {
            application.Report(
                Problems.MissingFactory,
                format.Site,
                $"The format '{format.Value}' is for whole files, and the connector '{connector}' needs one for single records.",
                "Use a format such as 'json' or 'avro'."
            );
        }
    }
}
