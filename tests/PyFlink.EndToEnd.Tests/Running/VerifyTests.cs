using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;

namespace PyFlink.EndToEnd.Tests.Running;

[Collection(Engines.Collection)]
public sealed class VerifyTests(PackedSdk sdk)
{
    [Fact]
    public async Task Verifying_Orders_opens_no_connection_to_its_broker_or_its_database()
    {
        const string Project = "Orders.flinkproj";
        using var workspace = new Workspace(sdk).CopySample("Orders");
        workspace.Use(RealEngine.Flink1).UseRealJars().UseRealWheels();
        using var server = new TcpListener(IPAddress.Loopback, 0);
        server.Start();
        workspace
            .Edit(Project, "\"kafka\"", "\"kafka\" Version=\"3.2.0-1.19\"")
            .Edit(Project, "127.0.0.1:9092", $"{server.LocalEndpoint}")
            .Edit(Project, "127.0.0.1:5432", $"{server.LocalEndpoint}");

        var result = await workspace.Flink("verify", "--json").RunAsync(Cancellation);

        Assert.True(result.ExitCode == 0, result.Errors);
        Assert.Empty(JsonNode.Parse(result.Output).Elements());
        Assert.Matches(@"Source: messages[\s\S]*Sink: orders", result.Errors);
        Assert.False(server.Pending());
    }

    [Fact]
    public async Task The_target_verifies_a_note_and_a_deployment_stops_at_its_mistake()
    {
        using var workspace = new Workspace(sdk).CopySample("StudioNote").Use(RealEngine.Flink1);

        var output = await workspace.BuildAsync("-t:Verify");

        Assert.Contains("The job's operators:", output);
        Assert.True(File.Exists(workspace["bin/Debug/StudioNote.graph.html"]));

        // There is no AWS CLI here, and the deployment does not get as far as missing it.
        workspace.Variables["PATH"] = $"{PackedSdk.DotnetFolder}";
        workspace.Edit("orders.zpln", "INSERT INTO totals", "INSERT INTO totals (no_such_column)");
        output = await workspace.FailAsync(Problems.ScriptFailed, "build", "-t:Deploy");
        Assert.Matches(@"orders\.zpln\(\d+\): error PYFL9007: In paragraph", output);
        Assert.Contains("Nothing was deployed", output);
        Assert.DoesNotContain("AWS CLI", output);
    }

    [Fact]
    public async Task The_builds_own_findings_are_in_the_JSON_and_the_exit_code()
    {
        using var workspace = new Workspace(sdk).WriteProject();
        workspace.Write("main.py", "\nimport not_bundled\n");

        var result = await workspace.Flink("verify", "--json").RunAsync(Cancellation);

        var finding = JsonNode.Parse(result.Output).Elements().First();
        Assert.Equal(
            (1, "PYFL5005", 2),
            (result.ExitCode, finding.Text("code"), (int)finding["line"]!)
        );
        Assert.Equal(workspace["main.py"], finding.Text("file"));
    }
}
