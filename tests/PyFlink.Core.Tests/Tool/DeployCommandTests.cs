using PyFlink.Core.Tests.Platforms.ManagedFlink;

namespace PyFlink.Core.Tests.Tool;

public sealed class DeployCommandTests : IDisposable
{
    private readonly TestTool _tool = new();

    public DeployCommandTests() =>
        _tool.Folder.Write("out $HOME é/app.zip", TestZip.Of(("main.py", "")));

    [Fact]
    public async Task The_real_CLI_creates_from_a_published_folder_and_reports_a_rollback()
    {
        var aws = new FakeAws { Polls = 0 };
        await using var server = await aws.ServeAsync();
        server
            .AwsVariables(_tool.Folder.Path)
            .ToList()
            .ForEach(variable => _tool.Variables[variable.Key] = variable.Value);
        _tool.Folder.Write("aws-config", "[default]\nregion = eu-west-1\n");
        _tool.Folder.Write(
            "out $HOME é/deployment.json",
            $$"""
            { "FlinkVersion": "1.19", "Parallelism": 2, "LogStreamARN": "{{FakeAws.LogStream}}" }
            """
        );
        _tool.Folder.Write(
            "live.json",
            """
            [{ "PropertyGroupId": "In", "PropertyMap": { "text": "file://é \"$x\" %PATH% 😀" } }]
            """
        );
        string[] deploy =
        [
            "deploy",
            "out $HOME é",
            "--properties",
            "live.json",
            "-p:DeployPollInterval=0",
        ];

        var created = await _tool.RunAsync([
            .. deploy,
            "--bucket",
            FakeAws.Bucket + "/a b",
            "--role",
            FakeAws.Role,
            "--parallelism",
            "3",
        ]);

        Assert.Equal(0, created.ExitCode);
        Assert.Matches("^message PYFL9069: Verification was skipped[^\n]*\n$", created.Errors);
        Assert.Equal(
            File.ReadAllBytes(_tool.Folder["out $HOME é/app.zip"]),
            Assert.Single(aws.Objects).Value
        );
        Assert.Equal("FLINK-1_19", (string?)aws.Application!["RuntimeEnvironment"]);

        (aws.Application["ApplicationStatus"], aws.Fate) = ("RUNNING", Fate.RollsBack);
        aws.DriverLines.AddRange(DeploymentTests.FailedThenSound);
        var updated = await _tool.RunAsync([.. deploy, "--region", "eu-west-1"]);

        Assert.Equal(1, updated.ExitCode);
        Assert.StartsWith(
            "app in eu-west-1:\n  change Parallelism from 3 to 2\n  restart its job\n",
            updated.Output,
            StringComparison.Ordinal
        );
        Assert.Matches(
            "(?s)error PYFL9109: app was rolled back.*KeyError: 'Input0'",
            updated.Errors
        );
    }

    [Theory]
    [InlineData(1, "PYFL1008: Deploying needs the AWS CLI", "out $HOME é")]
    [InlineData(
        1,
        "PYFL1003: Parallelism cannot be 'many'",
        "out $HOME é",
        "--parallelism",
        "many"
    )]
    [InlineData(2, "PYFL9001: There is no project and no zip")]
    [InlineData(2, "PYFL1004: 'absent.zip'", "absent.zip")]
    [InlineData(2, "Did you mean '--dry-run'?", "--dryrun")]
    [InlineData(2, "Write -p:Name=Value.", "out $HOME é", "-p", "Start")]
    public async Task What_is_wrong_is_named(
        int exitCode,
        string message,
        params string[] arguments
    )
    {
        var result = await _tool.RunAsync(["deploy", .. arguments]);

        Assert.Contains(message, result.Errors, StringComparison.Ordinal);
        Assert.Equal(exitCode, result.ExitCode);
    }

    public void Dispose() => _tool.Dispose();
}
