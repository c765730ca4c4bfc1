using System.Text.Json.Nodes;
using PyFlink.Core.Platforms.ManagedFlink.Deploying;
using PyFlink.Core.Tests.Engines.Local;

namespace PyFlink.Core.Tests.Platforms.ManagedFlink;

public sealed class DeploymentTests : IDisposable
{
    public static readonly string[] FailedThenSound =
    [
        "--------------------------- Python Process Started --------------------------",
        "starting",
        "Traceback (most recent call last):",
        "  File \"main.py\", line 3, in <module>",
        "KeyError: 'Input0'",
        "--------------------------- Python Process Exited ---------------------------",
        "Run python process failed",
        "--------------------------- Python Process Started --------------------------",
        "the previous version",
    ];

    private readonly FakeAws _aws = new();
    private readonly List<string> _said = [];

    private readonly TestProject _project = new TestProject()
        .WithZip()
        .WithProperties(Group("In", """ "topic": "orders" """))
        .Set("CodeBucket", FakeAws.Bucket)
        .Set("ServiceExecutionRole", FakeAws.Role)
        .Set("DeployPollInterval", "0");

    private string Said => string.Join('\n', _said);

    private JsonObject Update => _aws.LastInput("update-application");

    [Fact]
    public async Task A_new_application_is_uploaded_created_and_left_ready()
    {
        await DeployAsync();

        Assert.Equal(["put-object", "create-application"], _aws.Writes);
        Assert.Equal(
            File.ReadAllBytes(_project.Root["app/bin/app.zip"]),
            Assert.Single(_aws.Objects).Value
        );
        Assert.Equal("app is READY, at version 1. Deploy with --start to start it.", _said[^1]);
        _project.Log.IsSilent();
    }

    [Fact]
    public async Task Nothing_is_changed_when_nothing_has_changed()
    {
        _project.WithEverySetting();
        await RunningAsync(withNewCode: false);

        await DeployAsync();

        Assert.Empty(_aws.Writes);
        Assert.Equal(
            "orders in eu-west-1: nothing to change.\norders is RUNNING, at version 1.",
            Said
        );
        _project.Log.IsSilent();
    }

    [Fact]
    public async Task A_jar_replaces_a_zip_and_takes_the_Python_run_options_away()
    {
        await RunningAsync(withNewCode: false);
        _project.Set(
            "TargetPath",
            _project.Write("bin/app.jar", TestZip.Of(("studio/Main.class", "")))
        );
        _project.Write(
            "bin/application_properties.json",
            $"[{Group("In", """ "topic": "orders" """)}]"
        );

        await DeployAsync();

        Assert.Equal(["put-object", "update-application"], _aws.Writes);
        Assert.Matches(@"""FileKeyUpdate"":""app-[0-9a-f]{16}\.jar""", Update.ToJsonString());
        Assert.Contains("remove property kinesis.analytics.flink.run.options/python", Said);
        Assert.DoesNotContain("run.options", Update.ToJsonString());
    }

    [Fact]
    public async Task New_code_is_sent_with_the_token_and_restores_the_latest_snapshot()
    {
        await RunningAsync();
        _project.Set("CodeBucket", "").Set("ServiceExecutionRole", "");

        await DeployAsync();

        Assert.Equal(["put-object", "update-application"], _aws.Writes);
        Assert.Equal("token1", Update.Text("ConditionalToken"));
        Assert.Equal(
            ["ApplicationCodeConfigurationUpdate"],
            Update["ApplicationConfigurationUpdate"]!.AsObject().Select(member => member.Key)
        );
        Assert.Contains(
            "RESTORE_FROM_LATEST_SNAPSHOT",
            Update.ToJsonString(),
            StringComparison.Ordinal
        );
        Assert.Matches(
            "(?s)change code from s3://code-bucket/app-.*restart its job.*UPDATING.*"
                + "app is RUNNING, at version 2.$",
            Said
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_dry_run_shows_the_plan_and_only_reads(bool exists)
    {
        await (exists ? RunningAsync() : Task.CompletedTask);
        _project.Set("DeployDryRun", "true").Set("StartApplication", "true");

        await DeployAsync();

        Assert.Empty(_aws.Writes);
        Assert.Matches("(?s)code .*s3://code-bucket/app-[0-9a-f]{16}.zip.*start it.*dry run", Said);
    }

    [Theory]
    [InlineData("false", "In/topic=new In/tuned=7 Secrets/key=hunter2", "Keeping properties")]
    [InlineData("true", "In/topic=new", "remove property Secrets/key")]
    public async Task What_only_the_service_has_is_kept_unless_pruned_and_no_value_is_shown(
        string prune,
        string left,
        string remark
    )
    {
        _project
            .WithZip(("dep/a.py", ""))
            .WithProperties(
                $"{Group("In", """ "topic": "old", "tuned": "7" """)}, "
                    + Group("Secrets", """ "key": "hunter2" """),
                """ "pyFiles": "dep/" """
            );
        await RunningAsync();
        _project
            .WithProperties(Group("In", """ "topic": "new" """))
            .Set("PruneRuntimeProperties", prune);

        await DeployAsync();

        var groups = new RemoteApplication(_aws.Application).Properties().Groups;
        Assert.Equal(["python", "jarfile"], groups[0].Properties.Keys);
        Assert.Equal(
            left,
            string.Join(
                ' ',
                groups
                    .Skip(1)
                    .SelectMany(group =>
                        group.Properties.Values.Select(each =>
                            $"{group.Id}/{each.Key}={each.Value}"
                        )
                    )
            )
        );
        Assert.Contains(remark, Said, StringComparison.Ordinal);
        Assert.DoesNotContain("hunter2", Said, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Every_setting_reaches_an_existing_application_as_botocore_accepts()
    {
        _project.Set("ApplicationName", "orders").Set("StartApplication", "true");
        await DeployAsync();
        _project.WithEverySetting().Set("FlinkVersion", "2.2");
        await DeployAsync();
        _project
            .Set("SubnetIds", "subnet-2")
            .Set("LogStreamARN", FakeAws.LogStream + "2")
            .Set("ServiceExecutionRole", FakeAws.Role + "2");
        await DeployAsync();
        await DeployAsync();

        Assert.Equal(
            [
                "put-object",
                "create-application",
                "start-application",
                "put-object",
                "add-application-cloud-watch-logging-option",
                "add-application-vpc-configuration",
                "update-application",
                "update-application",
            ],
            _aws.Writes
        );
        Assert.Equal("orders in eu-west-1: nothing to change.", _said[^2]);
        _aws.Fate = Fate.Fails;
        _project.WithZip(("new.py", ""));
        await Expect.ThrowsAsync(Problems.DeploymentFailed, DeployAsync, "no Python traceback");
        await ApiJudge.AcceptsAsync(_aws.Calls);
    }

    [Fact]
    public async Task An_application_that_names_an_object_version_is_given_the_new_one()
    {
        await RunningAsync();
        var content = _aws.Configuration["ApplicationCodeConfigurationDescription"]![
            "CodeContentDescription"
        ]!;
        content["S3ApplicationCodeLocationDescription"]!["ObjectVersion"] = "old";

        await DeployAsync();

        Assert.Contains(
            "\"ObjectVersionUpdate\":\"object2\"",
            Update.ToJsonString(),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("SnapshotsEnabled", "false", "", "snapshots off")]
    [InlineData("SnapshotsEnabled", "false", "true", "snapshots off")]
    [InlineData("FlinkVersion", "2.2", "1.20", "on Flink 2.2")]
    public async Task State_is_not_lost_without_consent(
        string property,
        string before,
        string after,
        string reason
    )
    {
        _project.Set(property, before);
        await RunningAsync();
        _project.Set(property, after);

        await Expect.ThrowsAsync(
            Problems.StateWouldBeLost,
            DeployAsync,
            reason,
            "--allow-state-loss"
        );
        Assert.Empty(_aws.Writes);

        _project.Set("AllowStateLoss", "true");
        await DeployAsync();
        _project.Log.Has(Problems.StateAtRisk, reason);
    }

    [Fact]
    public async Task AllowNonRestoredState_is_carried_over_aloud_and_a_skipped_restore_is_not()
    {
        _project
            .Set("AllowNonRestoredState", "true")
            .Set("ApplicationRestoreType", "skip_restore_from_snapshot");
        await RunningAsync();
        await DeployAsync();
        _project.Log.Has(Problems.StateAtRisk, "no state");
        _project.WithZip(("again.py", ""));
        _project.Set("AllowNonRestoredState", "").Set("ApplicationRestoreType", "");

        await DeployAsync();

        Assert.Equal(
            """{"ApplicationRestoreConfiguration":"""
                + """{"ApplicationRestoreType":"RESTORE_FROM_LATEST_SNAPSHOT"},"""
                + """ "FlinkRunConfiguration":{"AllowNonRestoredState":true}}""".TrimStart(),
            Update["RunConfigurationUpdate"]!.ToJsonString()
        );
        _project.Log.Has(Problems.StateAtRisk, "AllowNonRestoredState is on");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_rollback_is_no_success_and_shows_the_failed_runs_traceback(
        bool operationsAreHidden
    )
    {
        _project.Set("LogStreamARN", FakeAws.LogStream);
        await RunningAsync();
        _aws.Fate = Fate.RollsBack;
        _aws.DriverLines.AddRange(FailedThenSound);
        Refuse(
            operationsAreHidden ? "describe-application-operation" : "",
            "AccessDeniedException"
        );

        var error = await Expect.ThrowsAsync(
            Problems.RolledBack,
            DeployAsync,
            "is RUNNING at version 3",
            "line 3, in <module>\n  KeyError: 'Input0'\n"
        );

        Assert.DoesNotContain("previous version", error.Text, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_traceback_that_reaches_the_log_late_is_waited_for()
    {
        _project.Set("LogStreamARN", FakeAws.LogStream).Set("StartApplication", "true");
        _aws.Fate = Fate.Fails;
        _aws.Before = operation =>
            _aws.DriverLines.AddRange(
                operation == "filter-log-events"
                    ? FailedThenSound.Skip(_aws.DriverLines.Count).Take(2)
                    : []
            );

        await Expect.ThrowsAsync(
            Problems.DeploymentFailed,
            DeployAsync,
            "did not start, and is READY",
            "exits with code: 1",
            "KeyError"
        );
    }

    [Theory]
    [InlineData("", "", "set LogStreamARN")]
    [InlineData(FakeAws.LogStream, "WARN", "set FlinkLogLevel to INFO")]
    [InlineData(FakeAws.LogStream, "", "/flink/app cannot be read")]
    public Task A_traceback_that_cannot_be_had_is_explained(string stream, string level, string why)
    {
        _project
            .Set("LogStreamARN", stream)
            .Set("FlinkLogLevel", level)
            .Set("StartApplication", "true");
        _aws.Fate = Fate.Fails;
        Refuse("filter-log-events", "AccessDeniedException");
        return Expect.ThrowsAsync(Problems.DeploymentFailed, DeployAsync, why);
    }

    [Fact]
    public async Task A_change_made_meanwhile_is_not_overwritten()
    {
        await RunningAsync();
        _aws.Before = operation =>
        {
            if (operation == "put-object")
            {
                _aws.NewVersion();
            }
        };

        await Expect.ThrowsAsync(Problems.ChangedMeanwhile, DeployAsync, "stale");
    }

    [Fact]
    public async Task A_wait_that_timed_out_is_taken_up_by_the_next_deployment()
    {
        await RunningAsync();
        _aws.Polls = 4;
        _project.Set("DeployTimeout", "0");
        await Expect.ThrowsAsync(Problems.DeploymentTimedOut, DeployAsync, "still UPDATING");

        _project.Set("DeployTimeout", "");
        await DeployAsync();

        Assert.Equal(["put-object", "update-application"], _aws.Writes);
        Assert.Equal("app is RUNNING, at version 2.", _said[^1]);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    public async Task A_few_lost_polls_do_not_end_the_wait(int lost)
    {
        await RunningAsync();
        var left = lost;
        _aws.Before = operation =>
            _ =
                operation == "describe-application-operation" && left-- > 0
                    ? throw new AwsException(operation, null, "No route")
                    : 0;

        await (
            lost == 3
                ? DeployAsync()
                : Expect.ThrowsAsync(Problems.AwsCallFailed, DeployAsync, "No route")
        );

        Assert.Equal(lost == 3, Said.EndsWith("RUNNING, at version 2.", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(null, "us-east-1")]
    [InlineData("eu-west-2", "eu-west-2")]
    public async Task A_bucket_in_another_region_is_refused_before_the_upload(
        string? constraint,
        string region
    )
    {
        _aws.BucketLocation = constraint;

        await Expect.ThrowsAsync(Problems.BucketInOtherRegion, DeployAsync, $"is in {region}");

        Assert.Empty(_aws.Writes);
    }

    [Fact]
    public async Task A_bucket_whose_region_may_not_be_read_is_used_with_a_warning()
    {
        Refuse("get-bucket-location", "AccessDenied");

        await DeployAsync();

        _project.Log.Has(Problems.BucketRegionUnknown, "s3:GetBucketLocation");
        Assert.NotNull(_aws.Application);
    }

    [Fact]
    public async Task A_refused_description_is_not_taken_for_a_missing_application()
    {
        Refuse("describe-application", "AccessDeniedException");

        await Expect.ThrowsAsync(Problems.AwsCallFailed, DeployAsync, "AccessDeniedException");

        Assert.Empty(_aws.Writes);
    }

    [Fact]
    public Task All_that_a_new_application_lacks_is_named_at_once()
    {
        _project.Set("CodeBucket", "").Set("ServiceExecutionRole", "");
        return Expect.ThrowsAsync(
            Problems.MissingDeploySetting,
            DeployAsync,
            "CodeBucket (--bucket) and ServiceExecutionRole (--role)"
        );
    }

    [Fact]
    public async Task A_notebook_of_the_same_name_is_left_alone()
    {
        await RunningAsync();
        _aws.Application!["RuntimeEnvironment"] = "ZEPPELIN-FLINK-3_0";

        await Expect.ThrowsAsync(Problems.NotAFlinkApplication, DeployAsync, "ZEPPELIN");
    }

    [Fact]
    public void Anything_that_the_CLI_or_the_log_says_can_be_read() =>
        Fuzz.Text(
            [
                string.Join('\n', FailedThenSound),
                """{"logger":"PythonDriver","message":"a\nb"}""",
                "An error occurred (X) when calling the Y operation: Z",
            ],
            text =>
                Assert.NotNull(
                    (
                        DriverLog.FailedRun(
                            [.. text.Split('\n'), .. DriverLog.LinesOf(text)],
                            text.Length % 2 == 0
                        ),
                        AwsCli.Failure("call", text)
                    ).ToString()
                ),
            quick: 500,
            thorough: 50_000
        );

    public void Dispose() => _project.Dispose();

    private static string Group(string id, string properties) =>
        $$"""{ "PropertyGroupId": "{{id}}", "PropertyMap": { {{properties}} } }""";

    private void Refuse(string refused, string code) =>
        _aws.Before = operation =>
            _ = operation == refused ? throw new AwsException(operation, code, "No.") : 0;

    private Task DeployAsync() =>
        new Deployment(_project.Context(), _aws, _said.Add).RunAsync(Cancellation);

    /// <summary>Deploys and starts the project as it stands, and forgets how.</summary>
    private async Task RunningAsync(bool withNewCode = true)
    {
        _project.Set("StartApplication", "true");
        await DeployAsync();
        _aws.Calls.Clear();
        _said.Clear();
        if (withNewCode)
        {
            _project.WithZip(("changed.py", ""));
        }
    }
}
