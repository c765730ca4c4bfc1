using System.Text.Json.Nodes;
using PyFlink.Core.Packaging.Layout;
using PyFlink.Core.Platforms.ManagedFlink.Publishing;

namespace PyFlink.Core.Platforms.ManagedFlink.Deploying;

/// <summary>An application as the service describes it: an <c>ApplicationDetail</c>.</summary>
internal sealed record RemoteApplication(JsonNode? Detail)
{
    public string Status => Detail.Text("ApplicationStatus") ?? "UNKNOWN";

    public bool IsRunning => Status == "RUNNING";

    public bool IsSettled => Status is "READY" or "RUNNING" or "ROLLED_BACK";

    public string? Version => Detail.Member("ApplicationVersionId")?.ToString();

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

    public bool ShowsRollbackOf(string? version)
    {
        var failed = Detail.Member("ApplicationVersionRolledBackFrom")?.ToString();
        return Status is "ROLLING_BACK" or "ROLLED_BACK"
            || (failed is not null && failed == version);
    }

    public PropertyGroups Properties()
    {
        var groups = new PropertyGroups();
        var environment = Configuration.Member("EnvironmentPropertyDescriptions");
        foreach (var group in environment.Member("PropertyGroupDescriptions").Elements())
        {
            var id = group.Text("PropertyGroupId") ?? "";
            foreach (var (key, value) in group.Member("PropertyMap") as JsonObject ?? [])
            {
                groups.Set(id, new(key, value.Text() ?? "", new("")));
            }
        }

        return groups;
    }

    /// <summary>Makes a request fail if the application has changed since this.</summary>
    public JsonObject Guard(JsonObject request)
    {
        if (Detail.Text("ConditionalToken") is { } token)
        {
            request["ConditionalToken"] = token;
        }
        else
        {
            var version = Detail.Member("ApplicationVersionId");
            request["CurrentApplicationVersionId"] = version?.DeepClone();
        }

        return request;
    }

    private static bool IsTrue(JsonNode? node) => node?.ToString() == "true";

    private JsonNode? Described(params string[] sections) =>
        sections.Aggregate(Configuration, (node, name) => node.Member(name + "Description"));
}
