using PyFlink.Core.Formats.Sources;
using static PyFlink.Core.Tests.Engines.Flink.Rules.TestApplication;

namespace PyFlink.Core.Tests.Engines.Flink.Rules;

public sealed class FactoryTests : IDisposable
{
    private readonly TestApplication _app = new();

    public void Dispose() => _app.Dispose();

    [Theory]
    [InlineData(
        "sql = '''\nCREATE TABLE t (a INT) WITH (\n  'connector' = 'kafka',\n  'topic' = 'a')'''",
        3,
        "kafka"
    )]
    [InlineData(
        "run(f\"\"\"CREATE TABLE t WITH ('topic' = '{p['topic']}',\n"
            + "'connector'='upsert-kafka')\"\"\")",
        2,
        "kafka"
    )]
    [InlineData(
        "run('''CREATE TABLE {0} WITH ('connector' = 'firehose', 'x' = '{1}')'''.format(a, b))",
        1,
        "firehose"
    )]
    [InlineData(
        "run(\"CREATE TABLE t WITH ('connector' = '\" + pick(a, 'b') + \"', \"\n"
            + "  \"'format' = 'avro')\")",
        2,
        "avro"
    )]
    [InlineData(
        "run('WITH (\\'connector\\' = \\'filesystem\\', \\'value.format\\' = \\'parquet\\')')",
        1,
        "parquet"
    )]
    [InlineData("\nTableDescriptor.for_connector('kinesis').build()", 2, "kinesis")]
    [InlineData("d = (TableDescriptor.for_connector('filesystem')\n  .format('avro'))", 2, "avro")]
    [InlineData("run(\"CREATE CATALOG c WITH ('type' = 'iceberg')\")", 1, "iceberg")]
    [InlineData("if is_local:\n  pass\nelse:\n  run(\"WITH ('connector' = 'jdbc')\")", 4, "jdbc")]
    public async Task A_literal_without_a_factory_gets_its_line_and_the_connector_to_add(
        string code,
        int line,
        string connector
    )
    {
        (await _app.BuildAsync(code))
            .Fails(Problems.MissingFactory, $"""Add <FlinkConnector Include="{connector}" />""")
            .At("main.py", line);
        Assert.False(File.Exists(_app.Project.Root["app/bin/app.zip"]));
    }

    [Theory]
    [InlineData(
        "run(\"WITH ('connector' = 'datagen')\"); run(\"WITH ('connector' = 'filesystem', "
            + "'format' = 'csv')\")"
    )]
    [InlineData("# run(\"WITH ('connector' = 'kafka')\")")]
    [InlineData(
        "run('''WITH ( -- 'connector' = 'kafka',\n"
            + " /* 'connector' = 'kinesis', */ 'connector' = 'print')''')"
    )]
    [InlineData("def f():\n  \"\"\"Use WITH ('connector' = 'kafka').\"\"\"")]
    [InlineData("run(f\"WITH ('connector' = '{name}', 'format' = 'avro-{kind}')\")")]
    [InlineData("run(\"WITH ('connector' = '%s', 'format' = '${FORMAT}')\" % name)")]
    [InlineData("run(\"WITH ('connector' = 'THE_ONE')\".replace('THE_ONE', name))")]
    [InlineData("raise ValueError(\"expected ('connector' = 'kafka')\")")]
    [InlineData("hint = \"set 'connector' = 'kafka' to read a topic\"")]
    [InlineData("LOGGING = {'format': 'plain'}; text = 'a {}'.format('avro')")]
    [InlineData(
        "run(\"WITH ('connector' = 'print', 'sink.properties.format' = 'tsv', "
            + "'json.timestamp-format.standard' = 'SQL')\")"
    )]
    [InlineData("if os.environ.get('IS_LOCAL'):\n  run(\"WITH ('connector' = 'kafka')\")")]
    [InlineData("def local():\n  run(\"WITH ('connector' = 'kafka')\")\nif is_local:\n  local()")]
    public async Task Comments_prose_computed_values_and_local_code_are_not_judged(string code) =>
        (await _app.BuildAsync(code)).IsSilent();

    [Fact]
    public async Task Icebergs_classes_for_AWS_get_the_connector_that_has_the_SDK()
    {
        var options = "'io-impl' = 'org.apache.iceberg.aws.s3.S3FileIO'";
        var log = await _app.BuildAsync(TestApplication.Table(options));
        log.Fails(Problems.MissingNamedClass, """<FlinkConnector Include="iceberg-aws" />""");
    }

    [Fact]
    public async Task A_branch_that_may_not_run_gets_a_warning() =>
        (await _app.BuildAsync("if sink == 'kafka':\n  " + Table("'connector' = 'kafka'"))).Warns(
            Problems.MissingFactory
        );

    [Fact]
    public async Task Sql_files_and_imported_modules_are_judged_but_not_other_scripts()
    {
        _app.With("generator.py", Table("'connector' = 'sqs'"))
            .With("tables.py", "\n" + Table("'connector' = 'datgen'"));
        (await _app.BuildAsync("import tables"))
            .Fails(Problems.MissingFactory, "Did you mean 'datagen'?")
            .At("tables.py", 2);

        _app.With(
            "job.sql",
            [.. "-- caf"u8, 0xE9, .. "\r\nCREATE TABLE t WITH (\r\n'connector' = 'kafka');"u8]
        );
        (await _app.BuildAsync("")).Fails(Problems.MissingFactory).At("job.sql", 3);
    }

    [Fact]
    public async Task A_factory_is_known_by_its_class_file_and_its_kind_by_its_supertypes()
    {
        var parent = new TestClass("a.Base")
        {
            Extends = "org.apache.flink.connector.base.table.AsyncDynamicTableSinkFactory",
        };
        _app.WithJar(
            "a:a:1",
            [
                parent.Entry,
                .. Listed(
                    new TestClass("a.Own")
                    {
                        Extends = "a.Base",
                        Methods = [("factoryIdentifier", "own")],
                    }
                ),
            ]
        );
        (await _app.BuildAsync(Table("'connector' = 'own'"))).IsSilent();
        (await _app.BuildAsync(Table("'connector' = 'print', 'format' = 'own'"))).Fails(
            Problems.MissingFactory,
            "format 'own'"
        );
    }

    [Fact]
    public async Task A_factory_with_a_computed_identifier_may_be_any_of_its_kind()
    {
        _app.WithJar("a:a:1", Listed(TestClass.Factory("a.Unknown", null)));
        (await _app.BuildAsync(Table("'connector' = 'kafka', 'format' = 'avro'"))).Fails(
            Problems.MissingFactory,
            "format 'avro'"
        );
    }

    [Fact]
    public async Task Two_factories_clash_only_when_they_are_of_one_kind()
    {
        _app.WithJar(
                "a:source:1",
                Listed(TestClass.Factory("a.Source", "kinesis", TestClass.TableSourceFactory))
            )
            .WithJar(
                "a:sink:1",
                Listed(TestClass.Factory("a.Sink", "kinesis", TestClass.TableSinkFactory))
            );
        (await _app.BuildAsync(Table("'connector' = 'kinesis'"))).IsSilent();

        _app.WithJar("a:both:2", Listed(TestClass.Factory("a.Both", "kinesis")));
        (await _app.BuildAsync()).Fails(
            Problems.AmbiguousFactory,
            "a.Source of a:source:1",
            "a.Both of a:both:2"
        );
    }

    [Fact]
    public async Task A_format_for_whole_files_does_not_serve_a_stream()
    {
        _app.WithJar(
            "a:a:1",
            Listed(
                TestClass.Factory("a.Kafka", "kafka"),
                TestClass.Factory("a.Columns", "columns", FileFormats)
            )
        );
        (
            await _app.BuildAsync(Table("'connector' = 'filesystem', 'format' = 'columns'"))
        ).IsSilent();
        (await _app.BuildAsync(Table("'connector' = 'kafka', 'format' = 'columns'"))).Fails(
            Problems.MissingFactory,
            "whole files"
        );
    }

    [Fact]
    public async Task A_connector_that_the_runtime_lacks_says_so() =>
        (await _app.On("1.18").BuildAsync(Table("'connector' = 'sqs'"))).Fails(
            Problems.MissingFactory,
            "no release for Flink 1.18"
        );

    [Fact]
    public async Task A_demoted_error_lets_the_zip_be_written_and_returns_when_the_setting_goes()
    {
        _app.Project.Set("WarningsNotAsErrors", Problems.MissingFactory.Code);
        Assert.False((await _app.BuildAsync(Table("'connector' = 'kafka'"))).HasErrors);
        Assert.True(File.Exists(_app.Project.Root["app/bin/app.zip"]));

        _app.Project.Set("WarningsNotAsErrors", "");
        Assert.True((await _app.BuildAsync()).HasErrors);
    }

    [Fact]
    public async Task A_fault_in_a_generated_script_points_into_the_note()
    {
        var map = _app.Project.Root["map.json"];
        new SourceMap(
            "orders.zpln",
            [null, new(new("orders.zpln", 12), "paragraph 3, line 1")]
        ).Write(map);
        _app.Project.Items.Clear();
        _app.Project.Add(
            "GeneratedEntry",
            _app.Project.Write("obj/note.py", "\n" + Table("'connector' = 'kafka'")),
            ("SourceMap", map)
        );
        (await _app.BuildAsync())
            .Fails(Problems.MissingFactory, "In paragraph 3, line 1")
            .At("orders.zpln", 12);
    }

    [Theory]
    [InlineData("5.0.0-1.20", "'stream' = '{name}'", true)]
    [InlineData("5.0.0-1.20", "'stream.arn' = 'arn'", false)]
    [InlineData("4.3.0-1.19", "'stream' = 'prices'", false)]
    public async Task Kinesis_5_wants_the_streams_arn(string version, string option, bool isFault)
    {
        _app.WithJar(
            "org.apache.flink:flink-connector-aws-kinesis-streams:" + version,
            Listed(TestClass.Factory("a.Kinesis", "kinesis"))
        );
        var log = await _app.BuildAsync(Table($"{option}, 'connector' = 'kinesis'"));
        Assert.Equal(
            isFault ? [Problems.KinesisStreamOption.Code] : [],
            log.Reported.Select(each => each.Code)
        );
    }

    [Theory]
    [InlineData(
        "from pyflink.datastream.connectors.kafka import KafkaSource\nKafkaSource.builder()"
    )]
    [InlineData(
        "from pyflink.datastream.connectors import FlinkKafkaConsumer as Consumer\nConsumer('a')"
    )]
    [InlineData(
        "from pyflink.datastream.connectors.kafka import *\n"
            + "KafkaSink.builder(); KafkaSource.builder()"
    )]
    [InlineData("from pyflink.datastream.connectors import kafka\nkafka.KafkaSource.builder()")]
    public async Task A_data_stream_connector_needs_its_Java_classes(string code) =>
        (await _app.BuildAsync(code))
            .Fails(Problems.MissingConnectorClass, """<FlinkConnector Include="kafka" />""")
            .At("main.py", 2);

    [Theory]
    [InlineData(
        "from pyflink.datastream.connectors.kafka import KafkaSource\n"
            + "def f(source: KafkaSource): pass"
    )]
    [InlineData("from pyflink.datastream import *\nclass KafkaSource: pass\nKafkaSource()")]
    [InlineData(
        "from pyflink.datastream.connectors.file_system import FileSink\n"
            + "FileSink.for_row_format(a, b)"
    )]
    public async Task A_class_that_calls_no_missing_Java_is_fine(string code) =>
        (await _app.BuildAsync(code)).IsSilent();

    [Fact]
    public async Task The_plain_Kafka_jar_serves_until_the_code_needs_a_shaded_class()
    {
        const string Code =
            "from pyflink.datastream.connectors.kafka import KafkaOffsetsInitializer\n"
            + "KafkaOffsetsInitializer.";
        _app.WithJar(
            "a:kafka:1",
            Class(
                "org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer"
            ),
            Class("org.apache.kafka.clients.consumer.OffsetResetStrategy")
        );
        (await _app.BuildAsync(Code + "earliest()")).IsSilent();
        (await _app.BuildAsync(Code + "committed_offsets()")).Fails(
            Problems.MissingConnectorClass,
            "kafka.shaded",
            "in place of the plain jar"
        );
    }

    [Theory]
    [InlineData("t_env.create_java_temporary_function('f', 'a.udfs.Slug')", null)]
    [InlineData("t_env.create_java_temporary_function('f', 'a.Slug')", "Did you mean a.udfs.Slug?")]
    [InlineData(
        "run(\"CREATE TEMPORARY FUNCTION f AS 'a.Other' LANGUAGE JAVA\")",
        "MavenReference"
    )]
    [InlineData(
        "run(\"CREATE FUNCTION f AS 'a.Other' LANGUAGE JAVA USING JAR 's3://a/b.jar'\")",
        null
    )]
    [InlineData(
        "run(f\"\"\"WITH ('properties.sasl.jaas.config' = 'org.apache.kafka.Login required "
            + "user=\"{u}\";')\"\"\")",
        "write org.apache.flink.kafka.shaded.org.apache.kafka.Login"
    )]
    [InlineData(
        "source.set_property('sasl.client.callback.handler.class', "
            + "'software.amazon.msk.auth.iam.Handler')",
        "msk-iam"
    )]
    public async Task A_class_that_the_code_names_is_in_the_jar(string code, string? fix)
    {
        var log = await _app.WithJar(
                "a:a:1",
                Class("a.udfs.Slug"),
                Class("org.apache.flink.kafka.shaded.org.apache.kafka.Login")
            )
            .BuildAsync(code);
        Assert.Equal(fix is null ? [] : [log.Has(Problems.MissingNamedClass, fix)], log.Reported);
    }
}
