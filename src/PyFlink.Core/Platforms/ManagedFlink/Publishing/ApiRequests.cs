using System.Text.Json.Nodes;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Platforms.ManagedFlink.Publishing;

/// <summary>Inputs of the kinesisanalyticsv2 API: those that are published, and those that a deployment sends.</summary>
internal static class ApiRequests
{
    public static JsonObject Create(
        ApplicationSettings settings,
        string role,
        CodeLocation code,
        PropertyGroups groups
    ) =>
        new JsonObject
        {
            ["ApplicationName"] = settings.Name,
            ["ApplicationDescription"] = settings.Description,
            ["RuntimeEnvironment"] = settings.RuntimeEnvironment,
            ["ServiceExecutionRole"] = role,
            ["ApplicationConfiguration"] = Configuration(
                settings,
                new() { ["BucketARN"] = code.BucketArn, ["FileKey"] = code.Key },
                groups
            ),
            ["CloudWatchLoggingOptions"] = settings.LogStream is null
                ? null
                : new JsonArray(LoggingOption(settings)),
            ["Tags"] = Tags(settings),
        }.WithoutEmpty();

    /// <summary>The configuration of a new application, which CloudFormation spells the same way.</summary>
    public static JsonObject Configuration(
        ApplicationSettings settings,
        JsonObject codeLocation,
        PropertyGroups groups
    )
    {
        var configuration = new JsonObject
        {
            ["ApplicationCodeConfiguration"] = new JsonObject
            {
                ["CodeContentType"] = "ZIPFILE",
                ["CodeContent"] = new JsonObject { ["S3ContentLocation"] = codeLocation },
            },
            ["EnvironmentProperties"] = new JsonObject
            {
                ["PropertyGroups"] = Groups(groups),
            }.WithoutEmpty(),

            // Without snapshots, every later update would lose the job's state.
            ["ApplicationSnapshotConfiguration"] = new JsonObject { ["SnapshotsEnabled"] = true },
            ["VpcConfigurations"] = settings.Subnets is [] ? null : new JsonArray(Vpc(settings)),
        };
        foreach (var value in settings.Values)
        {
            value.WriteTo(configuration, suffix: "");
        }

        return configuration.WithoutEmpty();
    }

    /// <summary>An <c>ApplicationConfigurationUpdate</c>. What is null stays as it is.</summary>
    public static JsonObject ConfigurationUpdate(
        CodeLocation? code,
        PropertyGroups? groups,
        IEnumerable<ConfigurationValue> values
    )
    {
        var update = new JsonObject
        {
            ["ApplicationCodeConfigurationUpdate"] = code is null
                ? null
                : new JsonObject
                {
                    ["CodeContentTypeUpdate"] = "ZIPFILE",
                    ["CodeContentUpdate"] = new JsonObject
                    {
                        ["S3ContentLocationUpdate"] = new JsonObject
                        {
                            ["BucketARNUpdate"] = code.BucketArn,
                            ["FileKeyUpdate"] = code.Key,
                        },
                    },
                },
            ["EnvironmentPropertyUpdates"] = groups is null
                ? null
                : new JsonObject { ["PropertyGroups"] = Groups(groups) },
        };
        foreach (var value in values)
        {
            value.WriteTo(update, "Update");
        }

        return update.WithoutEmpty();
    }

    public static JsonArray Tags(ApplicationSettings settings) =>
        settings
            .Tags.Select(tag => new JsonObject { ["Key"] = tag.Key, ["Value"] = tag.Value })
            .ToJsonArray();

    public static JsonObject LoggingOption(ApplicationSettings settings) =>
        new() { ["LogStreamARN"] = settings.LogStream };

    public static JsonObject Vpc(ApplicationSettings settings) =>
        new()
        {
            ["SubnetIds"] = settings.Subnets.ToJsonArray(),
            ["SecurityGroupIds"] = settings.SecurityGroups.ToJsonArray(),
        };

    /// <summary>Drops the members that are null or hold nothing, most of which the API refuses.</summary>
    public static JsonObject WithoutEmpty(this JsonObject json)
    {
        foreach (
            var (name, _) in json.Where(member =>
                    member.Value is null or JsonArray { Count: 0 } or JsonObject { Count: 0 }
                )
                .ToList()
        )
        {
            json.Remove(name);
        }

        return json;
    }

    private static JsonArray Groups(PropertyGroups groups) =>
        groups
            .ToJson()
            .Where(group => group.Member("PropertyMap") is JsonObject { Count: > 0 })
            .Select(group => group!.DeepClone())
            .ToJsonArray();
}
