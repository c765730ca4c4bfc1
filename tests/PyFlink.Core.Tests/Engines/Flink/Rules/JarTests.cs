using static PyFlink.Core.Tests.Engines.Flink.Rules.TestApplication;

namespace PyFlink.Core.Tests.Engines.Flink.Rules;

public sealed class JarTests : IDisposable
{
    private const string Kafka =
        "org.apache.kafka.common.security.auth.AuthenticateCallbackHandler";
    private const string HadoopUtils = "org.apache.flink.runtime.util.HadoopUtils";

    private readonly TestApplication _app = new();

    public void Dispose() => _app.Dispose();

    [Theory]
    [InlineData("2.2", "org.apache.flink:flink-sql-connector-kafka:3.4.0-1.20", "PYFL5101")]
    [InlineData("1.20", "org.apache.flink:flink-connector-kafka:4.0.0-2.0", "PYFL5101")]
    [InlineData("2.3", "org.apache.flink:flink-avro:1.20.0", "PYFL5101")]
    [InlineData("2.2", "org.apache.hudi:hudi-flink1.20-bundle:1.0.2", "PYFL5101")]
    [InlineData("1.15", "org.apache.flink:flink-sql-connector-kinesis_2.12:1.13.2", "PYFL5101")]
    [InlineData("1.19", "org.apache.flink:flink-connector-jdbc:3.3.0-1.20", "PYFL5102")]
    [InlineData("1.18", "org.apache.paimon:paimon-flink-1.19:0.9.0", "PYFL5102")]
    [InlineData("1.20", "org.apache.flink:flink-connector-kinesis:4.3.0-1.19", null)]
    [InlineData("2.3", "org.apache.flink:flink-connector-dynamodb:6.0.1-2.0", null)]
    [InlineData("1.20", "org.apache.flink:flink-avro:1.20.9", null)]
    [InlineData("1.20", "org.apache.flink:flink-shaded-jackson:2.14.2-17.0", null)]
    [InlineData("1.20", "com.ververica:flink-sql-connector-mysql-cdc:2.4.2", null)]
    [InlineData("1.20", "com.example:flink-connector-own:2.0.0", null)]
    public async Task A_connector_is_for_this_major_version_and_no_newer_minor(
        string flink,
        string artifact,
        string? code
    ) =>
        Assert.Equal(
            code is null ? [] : [code],
            (await _app.On(flink).WithJar(artifact, Class("a.A")).BuildAsync()).Reported.Select(
                each => each.Code
            )
        );

    [Fact]
    public async Task A_local_jar_is_known_by_its_name()
    {
        _app.Project.Add(
            "JarReference",
            _app.Project.Write(
                "flink-sql-connector-kafka-3.4.0-1.20.jar",
                TestZip.OfBytes(Class("a.A"))
            )
        );
        (await _app.On("2.2").BuildAsync())
            .Fails(Problems.ConnectorForOtherFlink, "5.0.0-2.2")
            .At("app.flinkproj", 2);
    }

    [Fact]
    public async Task A_library_for_a_newer_Java_fails_at_the_line_that_brought_it()
    {
        _app.WithJar("a:old:1", Class("a.A"))
            .WithJar("b:new:2", Class("b.A", 17), Class("b.B", 17), Class("b.Shaded"));
        (await _app.BuildAsync())
            .Fails(Problems.ClassesTooNew, "b:new:2 needs Java 17", "has Java 11")
            .At("app.flinkproj", 3);
        (await _app.On("2.2").BuildAsync()).IsSilent();
    }

    [Fact]
    public async Task A_stray_new_class_matters_only_when_Flink_will_load_it()
    {
        (string, byte[])[] old = [.. Enumerable.Range(0, 40).Select(i => Class($"a.C{i}"))];
        (
            await _app.WithJar(
                    "a:a:1",
                    [.. old, Class("a.Optional", 21), Class("a.package-info", 17)]
                )
                .BuildAsync()
        ).IsSilent();
        (await _app.BuildAsync("t_env.create_java_temporary_function('f', 'a.Optional')")).Fails(
            Problems.ClassesTooNew,
            "Java 21"
        );

        _app.WithJar(
            "b:b:1",
            [
                .. Enumerable.Range(0, 40).Select(i => Class($"b.C{i}")),
                .. Listed(TestClass.Factory("b.F", "b") with { JavaVersion = 17 }),
            ]
        );
        (await _app.BuildAsync("")).Fails(Problems.ClassesTooNew, "b.F");
    }

    [Fact]
    public async Task A_missing_provider_matters_only_for_some_services()
    {
        _app.WithJar(
            "a:a:1",
            [
                .. Listed(TestClass.Factory("a.F", "a")),
                TestClass.Service("java.time.chrono.Chronology", "a.Gone"),
            ]
        );
        (await _app.BuildAsync()).IsSilent();

        _app.WithJar("b:b:1", TestClass.Service(TestClass.FactoryInterface, "b.Gone"));
        (await _app.BuildAsync()).Fails(Problems.MissingProvider, "b.Gone").At("app.flinkproj", 3);
    }

    [Fact]
    public async Task A_provider_that_a_filter_removed_matters_while_its_service_stays()
    {
        _app.WithJar(
                "a:a:1",
                Class("a.Codec"),
                Class("a.impl.Zip"),
                TestClass.Service("a.Codec", "a.impl.Zip")
            )
            .Project.Set("ExcludeJarEntries", "a/impl/**");
        (await _app.BuildAsync()).Warns(Problems.MissingProvider, "ExcludeJarEntries removed");

        _app.Project.Set("ExcludeJarEntries", "a/**");
        (await _app.BuildAsync()).IsSilent();
    }

    [Fact]
    public async Task MSK_IAM_must_be_relocated_for_the_SQL_Kafka_jar_only()
    {
        _app.WithJar(
            "a:iam:1",
            new TestClass("software.amazon.msk.auth.iam.IAMClientCallbackHandler")
            {
                Implements = [Kafka],
            }.Entry
        );
        (await _app.BuildAsync("source.set_property('sasl.mechanism', 'AWS_MSK_IAM')")).IsSilent();

        _app.WithJar("a:sql-kafka:1", Class("org.apache.flink.kafka.shaded." + Kafka));
        (await _app.BuildAsync(""))
            .Fails(Problems.MskIamNotRelocated, """<FlinkConnector Include="msk-iam" />""")
            .At("app.flinkproj", 2);
        (
            await _app.WithItems(
                    """<Relocation Include="org.apache.kafka" To="org.apache.flink.kafka.shaded.org.apache.kafka" />"""
                )
                .BuildAsync()
        ).IsSilent();
    }

    [Fact]
    public async Task The_two_Kinesis_SQL_jars_clash()
    {
        _app.WithJar("org.apache.flink:flink-sql-connector-kinesis:5.0.0-1.20", Class("a.A"));
        (await _app.BuildAsync()).IsSilent();
        (
            await _app.WithJar(
                    "org.apache.flink:flink-sql-connector-aws-kinesis-streams:5.0.0-1.20",
                    Class("a.B")
                )
                .BuildAsync()
        ).Warns(Problems.TwoKinesisJars);
    }

    [Theory]
    [InlineData("org.apache.kafka.clients.Consumer", true)]
    [InlineData("moved.clients.Consumer", false)]
    public async Task A_plain_connector_jar_needs_its_client_library(string called, bool isFault)
    {
        _app.WithJar(
            "a:kafka:1",
            [
                .. Listed(
                    TestClass.Factory(
                        "org.apache.flink.streaming.connectors.kafka.table.Factory",
                        "kafka"
                    )
                ),
                new TestClass("org.apache.flink.connector.kafka.source.Reader")
                {
                    References = [called],
                }.Entry,
            ]
        );
        if (isFault)
        {
            (await _app.BuildAsync())
                .Warns(Problems.MissingClientLibrary, called)
                .At("app.flinkproj", 2);
            (await _app.BuildAsync(Table("'connector' = 'kafka'"))).Fails(
                Problems.MissingClientLibrary,
                """Include="kafka" """
            );
            _app.WithJar("a:client:1", Class(called));
        }

        (await _app.BuildAsync()).IsSilent();
    }

    [Fact]
    public async Task Parquet_needs_Hadoop()
    {
        _app.WithJar(
            "a:parquet:1",
            Listed(
                TestClass.Factory(
                    "org.apache.flink.formats.parquet.ParquetFileFormatFactory",
                    "parquet",
                    FileFormats
                )
            )
        );
        (await _app.BuildAsync()).Warns(Problems.MissingHadoop);
        (await _app.BuildAsync(Table("'connector' = 'filesystem', 'format' = 'parquet'"))).Fails(
            Problems.MissingHadoop,
            """Include="parquet" """
        );
        (
            await _app.WithJar("a:hadoop:1", Class("org.apache.hadoop.conf.Configuration"))
                .BuildAsync()
        ).IsSilent();
    }

    [Fact]
    public async Task Iceberg_needs_Hadoop_its_own_HadoopUtils_and_for_Glue_the_AWS_SDK()
    {
        var catalog = new TestClass("org.apache.iceberg.flink.FlinkCatalogFactory")
        {
            References = [HadoopUtils],
        };
        _app.WithJar(
            "a:iceberg:1",
            catalog.Entry,
            Class("org.apache.iceberg.aws.glue.GlueCatalog"),
            TestClass.Service("org.apache.flink.table.factories.TableFactory", catalog.Name)
        );
        (await _app.BuildAsync("run(\"CREATE CATALOG c WITH ('type' = 'iceberg')\")")).Fails(
            Problems.MissingHadoop
        );

        _app.WithJar(
            "a:hadoop:1",
            Class("org.apache.hadoop.conf.Configuration"),
            Class(HadoopUtils)
        );
        (await _app.BuildAsync()).Fails(Problems.IncompleteIceberg, "HadoopUtils");
        (
            await _app.WithItems(
                    $"""<Relocation Include="{HadoopUtils}" To="moved.HadoopUtils" />"""
                )
                .BuildAsync()
        ).IsSilent();
        (
            await _app.BuildAsync(
                "run(\"CREATE CATALOG c WITH ('type' = 'iceberg', "
                    + "'catalog-impl' = 'org.apache.iceberg.aws.glue.GlueCatalog')\")"
            )
        ).Fails(Problems.IncompleteIceberg, "iceberg-aws");
    }

    [Fact]
    public async Task JDBC_needs_the_driver_and_dialect_of_the_database()
    {
        const string Jdbc = "org.apache.flink.connector.jdbc.";
        _app.WithJar(
            "a:jdbc:1",
            [
                .. Listed(TestClass.Factory(Jdbc + "core.table.JdbcDynamicTableFactory", "jdbc")),
                Class(Jdbc + "postgres.PostgresFactory"),
                TestClass.Service(
                    Jdbc + "core.database.JdbcFactory",
                    Jdbc + "postgres.PostgresFactory"
                ),
            ]
        );
        (await _app.BuildAsync(Table("'connector' = 'jdbc', 'url' = '{url}'"))).Fails(
            Problems.MissingJdbcDriver,
            "any database's driver"
        );

        _app.WithJar(
            "a:postgres:1",
            Class("org.postgresql.Driver"),
            TestClass.Service("java.sql.Driver", "org.postgresql.Driver")
        );
        (
            await _app.BuildAsync(
                Table("'connector' = 'jdbc', 'url' = 'jdbc:postgresql://{host}/db'")
            )
        ).IsSilent();

        var log = await _app.BuildAsync(
            Table("'connector' = 'jdbc', 'url' = 'jdbc:mysql://{host}/db'")
        );
        Assert.Collection(
            log.Reported,
            driver => Assert.Contains("mysql-connector-j", driver.Fix),
            dialect => Assert.Contains("jdbc-mysql", dialect.Fix)
        );
    }
}
