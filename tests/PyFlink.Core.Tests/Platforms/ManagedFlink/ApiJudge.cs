using System.Text.Json.Nodes;

namespace PyFlink.Core.Tests.Platforms.ManagedFlink;

internal static class ApiJudge
{
    private const string Script = """
        import json, sys
        import botocore.session, botocore.validate
        session = botocore.session.get_session()
        for service, operation, request in json.load(open(sys.argv[1], encoding="utf-8")):
            api = session.get_service_model(service.removesuffix("api"))
            model = api.operation_model(operation.title().replace("-", ""))
            botocore.validate.validate_parameters(request, model.input_shape)
        """;

    /// <summary>Has botocore check requests against its models of the services.</summary>
    public static async Task AcceptsAsync(IEnumerable<AwsCall> calls)
    {
        Assert.SkipUnless(
            (
                await Judges.Command("python", "-c", "import botocore").RunAsync(Cancellation)
            ).ExitCode == 0,
            "Python has no botocore."
        );
        using var folder = new TempFolder();
        JsonFile.Write(
            folder["calls.json"],
            calls
                .Select(call => new JsonArray(call.Service, call.Operation, call.Input.DeepClone()))
                .ToJsonArray()
        );
        await Judges.RunAsync("python", "-c", Script, folder["calls.json"]);
    }

    /// <summary>Gives every setting of an application a value.</summary>
    public static TestProject WithEverySetting(this TestProject project) =>
        project
            .Set("ApplicationName", "orders")
            .Set("ApplicationDescription", "Counts \"orders\" in ${ENV}")
            .Set("AwsRegion", "eu-west-1")
            .Set("ServiceExecutionRole", FakeAws.Role)
            .Set("CodeBucket", $"s3://{FakeAws.Bucket}/flink/jobs/")
            .Set("LogStreamARN", FakeAws.LogStream)
            .Set("SubnetIds", "subnet-0a1b2c3d;subnet-1a1b2c3d")
            .Set("SecurityGroupIds", "sg-0a1b2c3d")
            .Set("ApplicationTags", "team=data; tier = 1")
            .Set("Parallelism", "4")
            .Set("ParallelismPerKPU", "2")
            .Set("AutoScalingEnabled", "False")
            .Set("CheckpointingEnabled", "true")
            .Set("CheckpointInterval", "30000")
            .Set("MinPauseBetweenCheckpoints", "0")
            .Set("FlinkLogLevel", "info")
            .Set("MetricsLevel", "Task")
            .Set("SnapshotsEnabled", "true")
            .Set("RollbackEnabled", "true")
            .Set("SnapshotName", "before")
            .Set("AllowNonRestoredState", "true");
}
