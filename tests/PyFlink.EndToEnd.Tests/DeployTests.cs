namespace PyFlink.EndToEnd.Tests;

public sealed class DeployTests(PackedSdk sdk)
{
    private const string Settings = $"""
        <CodeBucket>{FakeAws.Bucket}</CodeBucket><ServiceExecutionRole>{FakeAws.Role}</ServiceExecutionRole><AwsRegion>eu-west-1</AwsRegion>
        <Parallelism>2</Parallelism><ApplicationTags>a=1;b=2</ApplicationTags><DeployPollInterval>0</DeployPollInterval>
        """;

    [Fact]
    public async Task Publishing_again_replaces_the_zip_and_the_bill_lists_both_ecosystems()
    {
        using var workspace = new Workspace(sdk).WriteProject(
            Settings,
            """<PythonPackage Include="six" /><JarReference Include="own.jar" />"""
        );
        new TestWheel("six", "1.16").WriteTo(workspace.Wheelhouse);
        workspace.Write("own.jar", TestZip.Of(("a.txt", "")));
        workspace.Write("main.py", "print(1)\n");
        await workspace.RunAsync("publish", "-o", "out");
        workspace.Write("main.py", "print(2)\n");
        await workspace.BuildAsync("-c", "Release");

        Assert.DoesNotContain(
            "PYFL",
            await workspace.RunAsync("publish", "-o", "out", "--no-build")
        );

        var zip = Assert.Single(Directory.GetFiles(workspace["out"], "*.zip"));
        Assert.Equal("print(2)\n", TestZip.Read(zip).Text("main.py"));
        Assert.Equal(7, Directory.GetFileSystemEntries(workspace["out"]).Length);
        Assert.Contains(
            Path.GetFileName(zip),
            File.ReadAllText(workspace["out/cloudformation.json"])
        );
        Assert.Equal(
            2,
            JsonFile.Read(workspace["out/create-application.json"])["Tags"].Elements().Count()
        );
        Assert.Equal(
            ["six", "own.jar"],
            JsonFile
                .Read(workspace["out/bom.cdx.json"])["components"]
                .Elements()
                .Select(each => each.Text("name"))
        );
    }

    [Fact]
    public async Task The_target_deploys_with_the_real_CLI_and_the_command_then_finds_only_its_flag_to_change()
    {
        var aws = new FakeAws { Polls = 0 };
        await using var server = await aws.ServeAsync();
        using var workspace = new Workspace(sdk, "my äpp").WriteProject(Settings);
        workspace.Write("main.py", "print(1)\n");
        var variables = server.AwsVariables(workspace.Root.Path);
        workspace
            .Variables.Keys.Except(variables.Keys)
            .Where(IsForAws)
            .ToList()
            .ForEach(name => workspace.Variables.Remove(name));
        variables
            .Where(pair => IsForAws(pair.Key) || pair.Key == "PATH")
            .ToList()
            .ForEach(pair => workspace.Variables[pair.Key] = pair.Value);
        workspace.Variables["DOTNET_HOST_PATH"] = PackedSdk.Dotnet;

        Assert.Contains(
            "app is READY, at version 1.",
            await workspace.RunAsync("build", "-t:Deploy")
        );
        Assert.Equal(
            File.ReadAllBytes(workspace["bin/Debug/app.zip"]),
            Assert.Single(aws.Objects).Value
        );

        var tool = Directory.GetFiles(
            sdk.Folder["nuget"],
            "dotnet-flink.dll",
            SearchOption.AllDirectories
        )[0];
        Assert.Equal(
            "app in eu-west-1:\n  change Parallelism from 2 to 8\nThis was a dry run: "
                + "nothing was changed.\n",
            await workspace.RunAsync(
                tool,
                "deploy",
                "--dry-run",
                "--parallelism",
                "8",
                "-p:ApplicationDescription=a, \"b\"; 100%"
            )
        );
    }

    private static bool IsForAws(string variable) =>
        variable.StartsWith("AWS_", StringComparison.Ordinal)
        || variable.EndsWith("_proxy", StringComparison.OrdinalIgnoreCase);
}
