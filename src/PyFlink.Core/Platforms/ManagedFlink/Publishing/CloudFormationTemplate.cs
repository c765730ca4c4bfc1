using System.Text.Json.Nodes;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Platforms.ManagedFlink.Publishing;

/// <summary>The application and its log, as a stack. Parameters adapt it to an account.</summary>
internal static class CloudFormationTemplate
{
    /// <summary>The newest runtime in the schema of cfn-lint 1.51.</summary>
    private static readonly Version NewestInSchema = new(2, 2);

    public static JsonObject Of(
        ApplicationSettings settings,
        CodeObject code,
        PropertyGroups groups
    ) =>
        new()
        {
            ["AWSTemplateFormatVersion"] = "2010-09-09",
            ["Description"] = $"{settings.Name} on Managed Service for Apache Flink",
            ["Parameters"] = new JsonObject
            {
                ["ApplicationName"] = Parameter(
                    "The application's name. Changing it replaces the application.",
                    settings.Name
                ),
                ["ServiceExecutionRole"] = Parameter(
                    "The ARN of the role that the application runs as.",
                    settings.Role
                ),
                ["CodeBucket"] = Parameter(
                    "The name of the bucket that holds the code, in the stack's region.",
                    settings.Bucket
                ),
            },
            ["Resources"] = Resources(settings, code, groups),
            ["Outputs"] = new JsonObject
            {
                ["ApplicationName"] = new JsonObject { ["Value"] = Ref("Application") },
            },
        };

    private static JsonObject Resources(
        ApplicationSettings settings,
        CodeObject code,
        PropertyGroups groups
    )
    {
        var resources = new JsonObject { ["Application"] = Application(settings, code, groups) };
        var option = ApiRequests.LoggingOption(settings);
        if (settings.LogStream is null)
        {
            resources["LogGroup"] = Resource(
                "AWS::Logs::LogGroup",
                new()
                {
                    ["LogGroupName"] = Sub("/aws/kinesis-analytics/${ApplicationName}"),
                    ["RetentionInDays"] = 30,
                }
            );
            resources["LogStream"] = Resource(
                "AWS::Logs::LogStream",
                new()
                {
                    ["LogGroupName"] = Ref("LogGroup"),
                    ["LogStreamName"] = "kinesis-analytics-log-stream",
                }
            );
            option["LogStreamARN"] = Sub(
                "arn:${AWS::Partition}:logs:${AWS::Region}:${AWS::AccountId}"
                    + ":log-group:${LogGroup}:log-stream:${LogStream}"
            );
        }

        resources["Logging"] = Resource(
            "AWS::KinesisAnalyticsV2::ApplicationCloudWatchLoggingOption",
            new() { ["ApplicationName"] = Ref("Application"), ["CloudWatchLoggingOption"] = option }
        );
        return resources;
    }

    private static JsonObject Application(
        ApplicationSettings settings,
        CodeObject code,
        PropertyGroups groups
    )
    {
        // The key is no parameter: an update of the stack would keep it, and so the previous code.
        var location = new JsonObject
        {
            ["BucketARN"] = Sub("arn:${AWS::Partition}:s3:::${CodeBucket}"),
            ["FileKey"] = settings.KeyPrefix + code.FileName,
        };
        var properties = new JsonObject
        {
            ["ApplicationName"] = Ref("ApplicationName"),
            ["ApplicationDescription"] = settings.Description,
            ["RuntimeEnvironment"] = settings.RuntimeEnvironment,
            ["ServiceExecutionRole"] = Ref("ServiceExecutionRole"),
            ["ApplicationConfiguration"] = ApiRequests.Configuration(settings, location, groups),
            ["RunConfiguration"] = settings.Restore.ToJsonUnlessDefault(),
            ["Tags"] = ApiRequests.Tags(settings),
        }.WithoutEmpty();
        var application = Resource("AWS::KinesisAnalyticsV2::Application", properties);
        var ignored = MistakenLintRules(settings, groups).ToJsonArray();
        if (ignored.Count > 0)
        {
            var lint = new JsonObject
            {
                ["config"] = new JsonObject { ["ignore_checks"] = ignored },
            };
            application["Metadata"] = new JsonObject { ["cfn-lint"] = lint };
        }

        return application;
    }

    private static IEnumerable<string> MistakenLintRules(
        ApplicationSettings settings,
        PropertyGroups groups
    )
    {
        // cfn-lint takes a runtime that is newer than its schema for a slip.
        if (settings.Engine?.Number > NewestInSchema)
        {
            yield return "E3030";
        }

        // It takes "${x}" in a user's text for a forgotten Fn::Sub.
        var texts = groups
            .Groups.SelectMany(group => group.Properties.Values)
            .Select(property => property.Value)
            .Append(settings.Description);
        if (texts.Any(text => text?.Contains("${", StringComparison.Ordinal) == true))
        {
            yield return "E1029";
        }
    }

    private static JsonObject Parameter(string description, string? byDefault) =>
        new JsonObject
        {
            ["Type"] = "String",
            ["Description"] = description,
            ["Default"] = byDefault,
        }.WithoutEmpty();

    private static JsonObject Resource(string type, JsonObject properties) =>
        new() { ["Type"] = type, ["Properties"] = properties };

    private static JsonObject Ref(string name) => new() { ["Ref"] = name };

    private static JsonObject Sub(string text) => new() { ["Fn::Sub"] = text };
}
