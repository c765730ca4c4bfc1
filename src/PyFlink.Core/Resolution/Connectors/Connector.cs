using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Resolution.Connectors;

/// <summary>A connector or format that <c>FlinkConnector</c> knows by a short name.</summary>
/// <param name="Identifiers">Its factories' names in SQL, such as <c>upsert-kafka</c>.</param>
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
        int Fit(Connector connector)
        {
            bool Starts(string prefix) => className.StartsWith(prefix, StringComparison.Ordinal);
            return Array.Find(connector.ClassPrefixes, Starts)?.Length ?? 0;
        }

        return All().FindAll(connector => Fit(connector) > 0).MaxBy(Fit);
    }

    /// <summary>What it stands for on a runtime, or null when it has no release for it.</summary>
    /// <param name="version">In place of the usual one, with or without Flink's suffix.</param>
    public ConnectorRelease? ReleaseFor(Engine engine, string? version = null)
    {
        if (RowFor(engine) is not { } row || row["version"].Length == 0)
        {
            return null;
        }

        // Artifacts change with a connector's major version: before 5, only Kinesis's old artifact
        // has a source.
        bool IsOfThatMajor(Dictionary<string, string> other) =>
            other["version"].Split('.')[0] == version?.Split('.')[0];
        var ofThatMajor = IsOfThatMajor(row) ? row : Rows().FindLast(IsOfThatMajor) ?? row;
        var release = new Dictionary<string, string>(row)
        {
            ["artifacts"] = ofThatMajor["artifacts"],
        };
        return ConnectorRelease.Of(release, engine, version);
    }

    /// <summary>Says that a runtime has no release, and what there is instead.</summary>
    public string ExplainAbsence(Target target)
    {
        var engine = target.Engine;
        var offered = target.Offered.Select(other => other.Engine);
        var served = offered.Where(other => ReleaseFor(other) is not null);
        var versions = Wording.List(served.Select(other => other.Version));
        var note = RowFor(engine)?["note"];
        return $"'{Name}' has no release for {engine.Name}, only for {versions}. {note}".TrimEnd();
    }

    private Dictionary<string, string>? RowFor(Engine engine) =>
        engine.Nearest(Rows(), row => new(row["flink"]));

    private List<Dictionary<string, string>> Rows() =>
        DataTable.Read("flink-connector-releases.tsv").FindAll(row => row["name"] == Name);
}
