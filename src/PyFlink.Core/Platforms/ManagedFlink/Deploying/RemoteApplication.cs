using System.Text.Json.Nodes;
using PyFlink.Core.Packaging.Layout;
using PyFlink.Core.Platforms.ManagedFlink.Publishing;

namespace PyFlink.Core.Platforms.ManagedFlink.Deploying;

/// <summary>An application as the service describes it: the API's <c>ApplicationDetail</c>.</summary>
internal sealed record RemoteApplication(JsonNode? Detail)
{
    public string Status => Detail.Text("ApplicationStatus") ?? "UNKNOWN";

    public bool IsRunning => Status == "RUNNING";

    public bool IsSettled => Status is "READY" or "RUNNING" or "ROLLED_BACK";

    public string? Version => Detail.Member("ApplicationVersionId")?.ToString();

    /// <summary>The version that failed, when this one is the result of a rollback.</summary>
    public string? RolledBackFrom => Detail.Member("ApplicationVersionRolledBackFrom")?.ToString();

    public string? RuntimeEnvironment => Detail.Text("RuntimeEnvironment");

    public string? Role => Detail.Text("ServiceExecutionRole");

    public JsonNode? Configuration => Detail.Member("ApplicationConfigurationDescription");

    public CodeLocation? Code =>
        S3Location.Text("BucketARN")?.Split(':') is [_, var partition, .., var bucket]
            ? new(partition, bucket, S3Location.Text("FileKey") ?? "")
            : null;

    public bool PinsObjectVersion => S3Location.Text("ObjectVersion") is not null;

    public bool TakesSnapshots =>
        IsTrue(Described("ApplicationSnapshotConfiguration").Member("SnapshotsEnabled"));

    public bool AllowsNonRestoredState =>
        IsTrue(
            Described("RunConfiguration", "FlinkRunConfiguration").Member("AllowNonRestoredState")
        );

    public string? LogLevel =>
        Described("FlinkApplicationConfiguration", "MonitoringConfiguration").Text("LogLevel");

    public JsonNode? Logging =>
        Detail.Member("CloudWatchLoggingOptionDescriptions").Elements().FirstOrDefault();

    public JsonNode? Vpc =>
        Configuration.Member("VpcConfigurationDescriptions").Elements().FirstOrDefault();

    private JsonNode? S3Location =>
        Described("ApplicationCodeConfiguration", "CodeContent", "S3ApplicationCodeLocation");

    public PropertyGroups Properties()
    {
        var groups = new PropertyGroups();
        foreach (
            var group in Configuration
                .Member("EnvironmentPropertyDescriptions")
                .Member("PropertyGroupDescriptions")
                .Elements()
        )
        {
            foreach (var (key, value) in group.Member("PropertyMap") as JsonObject ?? [])
            {
                groups.Set(
                    group.Text("PropertyGroupId") ?? "",
                    new(key, value.Text() ?? "", new(""))
                );
            }
        }

        return groups;
    }

    /// <summary>Makes a request fail if the application has changed since this description.</summary>
    public JsonObject Guard(JsonObject request)
    {
        if (Detail.Text("ConditionalToken") is { } token)
        {
            request["ConditionalToken"] = token;
        }
        else
        {
            request["CurrentApplicationVersionId"] = Detail
                .Member("ApplicationVersionId")
                ?.DeepClone();
        }

        return request;
    }

    private static bool IsTrue(JsonNode? node) => node?.ToString() == "true";

    private JsonNode? Described(params string[] sections) =>
        sections.Aggregate(Configuration, (node, name) => node.Member(name + "Description"));
}
