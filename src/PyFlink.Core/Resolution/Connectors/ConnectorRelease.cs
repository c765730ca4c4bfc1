using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Resolution.Connectors;

/// <param name="MustBundle">The runtime has it too, but the connector needs its own.</param>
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
    public static ConnectorRelease Of(Dictionary<string, string> row, Engine engine, string? wanted)
    {
        var version = Complete(wanted, row["version"]);
        ConnectorArtifact Artifact(string text)
        {
            var parts = (text.Contains(':') ? text : "org.apache.flink:" + text).Split(':');
            var written = parts.Length > 2 ? parts[2] : version;
            var own = written.Replace("{release}", engine.Release, StringComparison.Ordinal);
            return new(parts[0], parts[1], own, engine.Provides(parts[0], parts[1]));
        }

        var pairs = DataTable.Words(row["relocations"]).Select(pair => pair.Split('='));
        return new(
            Array.ConvertAll(DataTable.Words(row["artifacts"]), Artifact),
            [.. pairs.Select(pair => new ConnectorRelocation(pair[0], pair[1]))]
        );
    }

    /// <summary>3.3.0 means 3.3.0-1.20 where the usual version is 3.4.0-1.20.</summary>
    private static string Complete(string? wanted, string usual)
    {
        var dash = usual.IndexOf('-');
        if (dash <= 0 || !Version.TryParse(wanted, out var number))
        {
            return wanted ?? usual;
        }

        // Up to 1.17, Flink's own versions named its connectors too.
        return number is { Major: 1, Minor: >= 10 } ? wanted : wanted + usual[dash..];
    }
}
