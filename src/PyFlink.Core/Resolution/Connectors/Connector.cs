using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Resolution.Connectors;

/// <summary>A connector or format that <c>FlinkConnector</c> knows by a short name.</summary>
/// <param name="Identifiers">What SQL calls its factories, as in <c>'connector' = 'upsert-kafka'</c>.</param>
/// <param name="ClassPrefixes">How the names of its Java classes start.</param>
internal sealed record Connector(
    string Name,
    string[] Aliases,
    string Summary,
    string[] Identifiers,
    string[] ClassPrefixes
)
{
    public static List<Connector> All() =>
        DataTable
            .Read("flink-connectors.tsv")
            .ConvertAll(row => new Connector(
                row["name"],
                DataTable.Words(row["aliases"]),
                row["summary"],
                DataTable.Words(row["identifiers"]),
                DataTable.Words(row["classes"])
            ));

    /// <summary>By its name or another that it goes by, in any letter case.</summary>
    public static Connector? Named(string name) =>
        All()
            .Find(connector =>
                connector.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
                || connector.Aliases.Contains(name, StringComparer.OrdinalIgnoreCase)
            );

    public static Connector? WithIdentifier(string identifier) =>
        All().Find(connector => connector.Identifiers.Contains(identifier));

    /// <summary>The one whose packages fit the class most closely.</summary>
    public static Connector? WithClass(string className)
    {
        int Fit(Connector connector) =>
            Array
                .Find(connector.ClassPrefixes, prefix =>
                    className.StartsWith(prefix, StringComparison.Ordinal)
                )
                ?.Length
            ?? 0;

        return All().FindAll(connector => Fit(connector) > 0).MaxBy(Fit);
    }

    /// <summary>What it stands for on a runtime, or null when it has no release for it.</summary>
    /// <param name="version">In place of the usual one. It may leave off the suffix that names Flink's version.</param>
    public ConnectorRelease? ReleaseFor(Engine engine, string? version = null)
    {
        if (RowFor(engine) is not { } row || row["version"].Length == 0)
        {
            return null;
        }

        // Artifacts change with a connector's major version: before 5, only Kinesis's old artifact has a source.
        bool IsOfThatMajor(Dictionary<string, string> other) =>
            other["version"].Split('.')[0] == version?.Split('.')[0];
        var artifacts = (IsOfThatMajor(row) ? row : Rows().FindLast(IsOfThatMajor) ?? row)[
            "artifacts"
        ];
        return ConnectorRelease.Of(new(row) { ["artifacts"] = artifacts }, engine, version);
    }

    /// <summary>For a runtime without a release: sentences that say so, and what there is instead.</summary>
    public string ExplainAbsence(Target target)
    {
        var engine = target.Engine;
        var others = target
            .Offered.Select(other => other.Engine)
            .Where(other => ReleaseFor(other) is not null)
            .Select(other => other.Version);
        return $"'{Name}' has no release for {engine.Name}, only for {Wording.List(others)}. {RowFor(engine)?["note"]}".TrimEnd();
    }

    private Dictionary<string, string>? RowFor(Engine engine) =>
        engine.Nearest(Rows(), row => new(row["flink"]));

    private List<Dictionary<string, string>> Rows() =>
        DataTable.Read("flink-connector-releases.tsv").FindAll(row => row["name"] == Name);
}
