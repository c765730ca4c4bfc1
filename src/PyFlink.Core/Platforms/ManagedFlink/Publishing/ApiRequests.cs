using System.Text.Json.Nodes;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Platforms.ManagedFlink.Publishing;

/// <summary>Inputs of the kinesisanalyticsv2 API, to publish or to send.</summary>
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

    /// <summary>A new application's configuration, which CloudFormation spells the same.</summary>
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
            ["EnvironmentProperties"] = Environment(groups).WithoutEmpty(),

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
        var update = new JsonObject();
        if (code is not null)
        {
            var location = new JsonObject
            {
                ["BucketARNUpdate"] = code.BucketArn,
                ["FileKeyUpdate"] = code.Key,
            };
            update["ApplicationCodeConfigurationUpdate"] = new JsonObject
            {
                ["CodeContentTypeUpdate"] = "ZIPFILE",
                ["CodeContentUpdate"] = new JsonObject { ["S3ContentLocationUpdate"] = location },
            };
        }

        if (groups is not null)
        {
            update["EnvironmentPropertyUpdates"] = Environment(groups);
        }

        foreach (var value in values)
        {
            value.WriteTo(update, "Update");
        }

        return update;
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

    /// <summary>Drops the members that are null or empty, most of which the API refuses.</summary>
    public static JsonObject WithoutEmpty(this JsonObject json)
    {
        foreach (var (name, value) in json.ToList())
        {
            if (value is null or JsonArray { Count: 0 } or JsonObject { Count: 0 })
            {
                json.Remove(name);
            }
        }

        return json;
    }

    private static JsonObject Environment(PropertyGroups groups)
    {
        var filled = groups
            .ToJson()
            .Where(group => group.Member("PropertyMap") is JsonObject { Count: > 0 })
            .Select(group => group!.DeepClone());
        return new() { ["PropertyGroups"] = filled.ToJsonArray() };
    }
}
