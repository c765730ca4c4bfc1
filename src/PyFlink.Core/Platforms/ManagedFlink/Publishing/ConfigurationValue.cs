using System.Text.Json.Nodes;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using static PyFlink.Core.Platforms.ManagedFlink.ServiceProperties;

namespace PyFlink.Core.Platforms.ManagedFlink.Publishing;

/// <summary>One member of <c>ApplicationConfiguration</c> that the project sets.</summary>
/// <param name="Path">
/// As in CreateApplication. An update adds "Update" to each name, and a description adds
/// "Description" to the sections.
/// </param>
internal sealed record ConfigurationValue(string Property, string[] Path, JsonNode Value)
{
    private const string Flink = "FlinkApplicationConfiguration";

    public string Section => Path[^2];

    public static List<ConfigurationValue> Read(Project project)
    {
        List<ConfigurationValue> values = [];
        void Add(Property property, string[] path, Func<Setting, JsonNode> parse)
        {
            if (project.IsSet(property))
            {
                values.Add(new(property.Name, path, parse(project[property])));
            }
        }

        static JsonNode Flag(Setting setting) => setting.Flag();
        static JsonNode Positive(Setting setting) => setting.Number(least: 1);
        static JsonNode Whole(Setting setting) => setting.Number(least: 0);
        static JsonNode Level(Setting setting) => setting.Choice("DEBUG", "INFO", "WARN", "ERROR");
        static JsonNode Detail(Setting setting) =>
            setting.Choice("APPLICATION", "TASK", "OPERATOR", "PARALLELISM");

        string[] scaling = [Flink, "ParallelismConfiguration"];
        Add(Parallelism, [.. scaling, "Parallelism"], Positive);
        Add(ParallelismPerKPU, [.. scaling, "ParallelismPerKPU"], Positive);
        Add(AutoScalingEnabled, [.. scaling, "AutoScalingEnabled"], Flag);

        string[] checkpoints = [Flink, "CheckpointConfiguration"];
        Add(CheckpointingEnabled, [.. checkpoints, "CheckpointingEnabled"], Flag);
        Add(CheckpointInterval, [.. checkpoints, "CheckpointInterval"], Positive);
        Add(MinPauseBetweenCheckpoints, [.. checkpoints, "MinPauseBetweenCheckpoints"], Whole);

        string[] monitoring = [Flink, "MonitoringConfiguration"];
        Add(FlinkLogLevel, [.. monitoring, "LogLevel"], Level);
        Add(MetricsLevel, [.. monitoring, "MetricsLevel"], Detail);

        Add(SnapshotsEnabled, ["ApplicationSnapshotConfiguration", "SnapshotsEnabled"], Flag);
        Add(RollbackEnabled, ["ApplicationSystemRollbackConfiguration", "RollbackEnabled"], Flag);
        return values;
    }

    /// <summary>What an <c>ApplicationConfigurationDescription</c> has in its place.</summary>
    public JsonNode? FindIn(JsonNode? description) =>
        Path[..^1]
            .Aggregate(description, (node, section) => node.Member(section + "Description"))
            .Member(Path[^1]);

    public void WriteTo(JsonObject configuration, string suffix)
    {
        var section = configuration;
        foreach (var name in Path[..^1])
        {
            section[name + suffix] ??= new JsonObject();
            section = section[name + suffix]!.AsObject();
        }

        if (Path[0] == Flink)
        {
            section["ConfigurationType" + suffix] = "CUSTOM";
        }

        section[Path[^1] + suffix] = Value.DeepClone();
    }
}
