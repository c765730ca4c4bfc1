using System.Globalization;
using System.Text.Json.Nodes;

namespace PyFlink.EndToEnd.Tests;

/// <summary>Runs what the templates make on real Flink.</summary>
[Collection(Engines.Collection)]
public sealed class TemplateRunTests(PackedSdk sdk)
{
    [Fact]
    public async Task The_plain_job_prints_averages_of_generated_prices()
    {
        using var workspace = new Workspace(sdk).Use(RealEngine.Flink1);
        await CreateAsync(workspace, "pyflink");

        await using var job = new RunningProcess(workspace.Dotnet("run"));
        await job.WaitUntilAsync(() => Engines.Rows(job.Output).Length >= 3);

        Assert.Contains(job.Output, line => line.StartsWith("average", StringComparison.Ordinal));
        Assert.All(Engines.Rows(job.Output), row =>
        {
            Assert.Matches(@"^[0-9a-f], [0-9.]+, [0-9-]{10} \d\d:\d\d:\d0\.000$", row);
            Assert.InRange(double.Parse(row.Split(", ")[1], CultureInfo.InvariantCulture), 1, 100);
        });
    }

    [Fact]
    public async Task The_Kafka_job_writes_each_tickers_average_to_a_topic_on_Flink_2()
    {
        var engine = RealEngine.Flink2;
        using var workspace = new Workspace(sdk).Use(engine).UseRealJars();
        await using var kafka = await KafkaBroker.StartAsync();
        await CreateAsync(
            workspace,
            "pyflink",
            "--connector",
            "kafka",
            "--flink-version",
            engine.Version
        );
        workspace.Edit("app.flinkproj", "localhost:9092", kafka.Address);

        // The job starts at the topic's end, so the prices have to keep coming.
        await using var prices = kafka.Repeat(
            "prices",
            """{"ticker": "A", "price": 2.5}""",
            """{"ticker": "B", "price": 40.25}"""
        );
        await using var averages = kafka.Follow("average-prices");
        await using var job = new RunningProcess(workspace.Dotnet("run"));
        string[] Averages() =>
            [
                .. averages
                    .Output.Select(line => JsonNode.Parse(line)!)
                    .Select(record => $"{record["ticker"]} {record["price"]}")
                    .Distinct()
                    .Order(StringComparer.Ordinal),
            ];
        await job.WaitUntilAsync(() => Averages().Length >= 2);

        Assert.Equal(["A 2.5", "B 40.25"], Averages());
    }

    [Fact]
    public async Task The_librarys_tests_pass()
    {
        using var workspace = new Workspace(sdk).Use(RealEngine.Flink1);
        await CreateAsync(workspace, "pyflink-lib");

        Assert.Contains("2 passed", await workspace.RunAsync("test"));
    }

    /// <summary>The templates go to a store that no other test changes.</summary>
    private async Task CreateAsync(Workspace workspace, params string[] arguments)
    {
        string[] store = ["--debug:custom-hive", workspace.Root["templates"]];
        var package = Path.Combine(sdk.Packages, $"PyFlink.Templates.{Product.Version}.nupkg");
        await workspace.RunAsync(["new", "install", package, .. store]);
        await workspace.RunAsync(["new", .. arguments, .. store]);
    }
}
