using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Resolution.Connectors;

/// <param name="MustBundle">The runtime has it too, but the connector needs a copy of its own.</param>
internal sealed record ConnectorArtifact(string Group, string Id, string Version, bool MustBundle)
{
    public string Name => $"{Group}:{Id}";

    public override string ToString() => $"{Name}:{Version}";
}

internal sealed record ConnectorRelocation(string From, string To);

/// <summary>What a <see cref="Connector"/> stands for on one runtime.</summary>
/// <param name="Artifacts">The connector itself comes first.</param>
internal sealed record ConnectorRelease(
    IReadOnlyList<ConnectorArtifact> Artifacts,
    IReadOnlyList<ConnectorRelocation> Relocations
)
{
    internal static ConnectorRelease Of(
        Dictionary<string, string> row,
        Engine engine,
        string? wanted
    )
    {
        var version = Complete(wanted, row["version"]);
        ConnectorArtifact Artifact(string text)
        {
            var parts = (text.Contains(':') ? text : "org.apache.flink:" + text).Split(':');
            var own = (parts.Length > 2 ? parts[2] : version).Replace(
                "{release}",
                engine.Release,
                StringComparison.Ordinal
            );
            return new(parts[0], parts[1], own, engine.Provides(parts[0], parts[1]));
        }

        return new(
            Array.ConvertAll(DataTable.Words(row["artifacts"]), Artifact),
            Array.ConvertAll(DataTable.Words(row["relocations"]), pair => new ConnectorRelocation(
                pair.Split('=')[0],
                pair.Split('=')[1]
            ))
        );
    }

    /// <summary>
    /// 3.3.0 means 3.3.0-1.20 where the usual version is 3.4.0-1.20. Up to 1.17, Flink's own versions named its connectors too.
    /// </summary>
    private static string Complete(string? wanted, string usual) =>
        wanted is null ? usual
        : usual.IndexOf('-') is > 0 and var dash
        && Version.TryParse(wanted, out var number)
        && number is not { Major: 1, Minor: >= 10 }
            ? wanted + usual[dash..]
        : wanted;
}
