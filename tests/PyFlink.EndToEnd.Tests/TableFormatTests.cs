namespace PyFlink.EndToEnd.Tests;

[Collection(Engines.Collection)]
public sealed class TableFormatTests(PackedSdk sdk)
{
    /// <summary>The rows pass through each table in turn, so a fault in any shows.</summary>
    [Fact]
    public async Task Parquet_Avro_and_Iceberg_tables_are_written_and_read_back_from_one_jar()
    {
        using var workspace = new Workspace(sdk).Use(RealEngine.Flink1).UseRealJars();
        workspace.WriteProject(
            items: """
            <FlinkConnector Include="parquet;avro" Version="1.20.0" />
            <FlinkConnector Include="iceberg" />
            """
        );
        var lake = new Uri(workspace.Root["lake"]).AbsoluteUri;
        workspace.Write(
            "main.py",
            $""""
            import os

            from pyflink.table import EnvironmentSettings, TableEnvironment

            sql = TableEnvironment.create(EnvironmentSettings.in_batch_mode()).execute_sql
            sql("""CREATE TABLE in_parquet (id INT, city STRING) WITH (
                'connector' = 'filesystem', 'path' = '{lake}/parquet', 'format' = 'parquet')""")
            sql("""CREATE TABLE in_avro (id INT, city STRING) WITH (
                'connector' = 'filesystem', 'path' = '{lake}/avro', 'format' = 'avro')""")
            sql("""CREATE CATALOG lake WITH (
                'type' = 'iceberg', 'catalog-type' = 'hadoop', 'warehouse' = '{lake}/iceberg')""")
            sql("CREATE DATABASE lake.geo")
            sql("CREATE TABLE lake.geo.cities (id INT, city STRING)")
            sql("CREATE TABLE console (id INT, city STRING) WITH ('connector' = 'print')")

            if os.environ.get("IS_LOCAL"):
                sql("INSERT INTO in_parquet VALUES (1, 'Oslo'), (2, 'Lima')").wait()
                sql("INSERT INTO in_avro SELECT * FROM in_parquet").wait()
                sql("INSERT INTO lake.geo.cities SELECT * FROM in_avro").wait()
                sql("INSERT INTO console SELECT * FROM lake.geo.cities").wait()
            """"
        );

        var rows = await workspace.RunJobAsync();

        Assert.Equal(["1, Oslo", "2, Lima"], rows);
        Assert.Equal("PAR1"u8, FirstFile(workspace.Root["lake/parquet"]).AsSpan(0, 4));
        Assert.Equal("Obj"u8, FirstFile(workspace.Root["lake/avro"]).AsSpan(0, 3));
        var metadata = workspace.Root["lake/iceberg/geo/cities/metadata/v2.metadata.json"];
        Assert.True(File.Exists(metadata));
    }

    private static byte[] FirstFile(string folder) =>
        File.ReadAllBytes(Directory.GetFiles(folder, "part-*")[0]);
}
