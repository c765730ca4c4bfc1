using System.Globalization;

namespace PyFlink.EndToEnd.Tests;

/// <summary>Runs the samples on real Flink.</summary>
[Collection(Engines.Collection)]
public sealed class SampleRunTests(PackedSdk sdk)
{
    [Fact]
    public async Task Quickstart_passes_ten_readings_through_its_Java_and_Python_functions()
    {
        using var workspace = new Workspace(sdk).CopySample("Quickstart").Use(RealEngine.Flink1);
        var possible =
            from sensor in Enumerable.Range(1, 3)
            from celsius in Enumerable.Range(-10, 51)
            select string.Create(
                CultureInfo.InvariantCulture,
                $"boiler-room-{sensor}, {celsius} C is {(celsius * 1.8) + 32:F0} F"
            );

        var rows = await workspace.RunJobAsync();

        Assert.Equal(10, rows.Length);
        Assert.Empty(rows.Except(possible));
    }

    [Fact]
    public async Task A_librarys_function_finds_its_data_file_on_Flink_2()
    {
        using var workspace = new Workspace(sdk).CopySample("Library").Use(RealEngine.Flink2);
        workspace.Edit("Job/Job.flinkproj", ">1.20<", $">{RealEngine.Flink2.Version}<");

        var rows = await workspace.RunJobAsync("--project", "Job");

        Assert.Equal(["***@***", "***@example.com"], rows);
    }

    [Fact]
    public async Task The_note_counts_each_minutes_orders_by_their_labels()
    {
        using var workspace = new Workspace(sdk).CopySample("StudioNote").Use(RealEngine.Flink1);

        var rows = await workspace.RunJobAsync();

        string[] expected =
        [
            "2026-01-31T09:01, small, 60",
            "2026-01-31T09:02, large, 20",
            "2026-01-31T09:02, small, 40",
            "2026-01-31T09:03, large, 60",
        ];
        Assert.Equal(expected, rows);
    }

    [Fact]
    public async Task Orders_moves_valid_orders_from_Kafka_through_a_native_wheel_into_PostgreSQL()
    {
        using var workspace = new Workspace(sdk).CopySample("Orders");
        workspace.Use(RealEngine.Flink1).UseRealJars().UseRealWheels();
        await using var database = await PostgresServer.StartAsync();
        await using var kafka = await KafkaBroker.StartAsync();
        await database.RunAsync(File.ReadAllText(workspace["compose/schema.sql"]));
        await kafka.SendAsync("orders", File.ReadAllLines(workspace["compose/orders.jsonl"]));
        const string Project = "Orders.flinkproj";

        // The real repository lacks the table's release of this connector.
        workspace
            .Edit(Project, "\"kafka\"", "\"kafka\" Version=\"3.2.0-1.19\"")
            .Edit(Project, "127.0.0.1:9092", kafka.Address)
            .Edit(Project, "jdbc:postgresql://127.0.0.1:5432/shop", database.JdbcUrl)
            .Edit(Project, "\"shop\"", $"\"{PostgresServer.User}\"")
            .Edit(Project, "local-only", PostgresServer.Password);

        await workspace.BuildAsync();
        await using var job = new RunningProcess(workspace.Dotnet("run", "--no-build"));

        // Order 1 passes 9 only with its second message.
        await job.WaitUntilAsync(async () =>
            await database.RunAsync("SELECT 1 FROM orders WHERE total > 9") is { Length: >= 3 }
        );
        Assert.Equal(
            ["1|Ada|13.50", "2|Bruno|120.00", "4|Dalia|20.29"],
            await database.RunAsync("SELECT * FROM orders ORDER BY id")
        );
        Assert.Contains(workspace.Zip("bin/Debug/Orders.zip").Keys, name =>
            name.EndsWith("-x86_64-linux-gnu.so", StringComparison.Ordinal)
        );
    }
}
