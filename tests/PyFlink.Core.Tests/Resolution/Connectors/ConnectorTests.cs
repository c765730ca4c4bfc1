using PyFlink.Core.Engines.Flink.Rules.Jars;
using PyFlink.Core.Resolution.Connectors;
using PyFlink.Core.Tests.Engines.Flink.Rules;
using PyFlink.Core.Tests.Resolution.Maven;

namespace PyFlink.Core.Tests.Resolution.Connectors;

public sealed class ConnectorTests : IDisposable
{
    private readonly TestProject _project = new();

    public void Dispose() => _project.Dispose();

    [Theory]
    [InlineData("1.20", "kinesis", "4.3.0-1.19", "flink-connector-kinesis:4.3.0-1.19")]
    [InlineData("1.20", "kinesis", "5.0.0", "flink-connector-aws-kinesis-streams:5.0.0-1.20")]
    [InlineData("1.15", "kinesis", null, "flink-connector-kinesis:1.15.4")]
    [InlineData("1.20", "Kinesis", null, "flink-connector-aws-kinesis-streams:5.1.0-1.20")]
    [InlineData("2.3", "kinesis", null, "flink-connector-aws-kinesis-streams:6.0.1-2.0")]
    [InlineData("1.20", "opensearch", null, "flink-sql-connector-opensearch:1.2.0-1.19")]
    [InlineData("1.20", "upsert-kafka", "3.3.0", "flink-sql-connector-kafka:3.3.0-1.20")]
    [InlineData("1.20", "kafka", "3.2.0-1.19", "flink-sql-connector-kafka:3.2.0-1.19")]
    [InlineData(
        "1.20",
        "msk-iam",
        null,
        "aws-msk-iam-auth:2.3.4 org.apache.kafka>org.apache.flink.kafka.shaded.org.apache.kafka"
    )]
    [InlineData(
        "2.2",
        "jdbc",
        null,
        "flink-connector-jdbc-core:4.1.0-2.2 flink-connector-jdbc-postgres:4.1.0-2.2 "
            + "flink-connector-jdbc-mysql:4.1.0-2.2"
    )]
    [InlineData(
        "1.19",
        "parquet",
        null,
        "flink-parquet:1.19.1 hadoop-client-api:3.3.4 hadoop-client-runtime:3.3.4"
    )]
    [InlineData(
        "1.20",
        "iceberg",
        "1.9.0",
        "iceberg-flink-runtime-1.20:1.9.0 hadoop-client-api:3.3.4 hadoop-client-runtime:3.3.4 "
            + "flink-hadoop-fs:1.20.5! "
            + "org.apache.flink.runtime.util.HadoopUtils>"
            + "shaded.org.apache.flink.runtime.util.HadoopUtils"
    )]
    public async Task A_name_becomes_the_artifacts_for_the_runtime(
        string flink,
        string name,
        string? version,
        string expected
    ) =>
        Assert.Equal(
            expected,
            await ExpandAsync(
                _project
                    .Set("FlinkVersion", flink)
                    .Add("FlinkConnector", name, ("Version", version ?? ""))
            )
        );

    [Fact]
    public async Task Connectors_share_artifacts_and_a_stated_version_decides() =>
        Assert.Equal(
            "flink-connector-jdbc-core:3.4.0-1.20 flink-connector-jdbc-mysql:3.3.0-1.20 "
                + "flink-connector-jdbc-oracle:3.4.0-1.20",
            await ExpandAsync(
                _project.AddXml(
                    """<FlinkConnector Include="jdbc-mysql" />"""
                        + """<FlinkConnector Include="jdbc-oracle" Version="3.4.0" />"""
                )
            )
        );

    [Theory]
    [InlineData("1.20", "kafak", "PYFL2201", "Did you mean 'kafka'?")]
    [InlineData("1.20", "flink-connector-aws-firehose", "PYFL2201", "'firehose'")]
    [InlineData("1.20", "pulsar", "PYFL2201", "MavenReference")]
    [InlineData("1.18", "sqs", "PYFL2202", "only for 1.19, 1.20, 2.2 and 2.3")]
    [InlineData("2.2", "mongodb", "PYFL2202", "no release for Flink 2.2")]
    [InlineData("2.3", "kinesis-legacy", "PYFL2202", "6.0 removed it")]
    [InlineData("1.20", "json", "PYFL2203", "needs no jar")]
    public async Task A_name_without_artifacts_is_explained_at_its_line(
        string flink,
        string name,
        string code,
        string fragment
    )
    {
        Assert.Empty(
            await ExpandAsync(_project.Set("FlinkVersion", flink).Add("FlinkConnector", name))
        );
        var diagnostic = Assert.Single(_project.Log.Reported);
        Assert.Equal((code, 1), (diagnostic.Code, diagnostic.Location!.Line));
        Assert.Contains(fragment, diagnostic.Text);
    }

    [Fact]
    public async Task The_items_are_implicit_and_follow_the_connectors_line()
    {
        await ExpandAsync(_project.Add("FlinkConnector", "msk-iam"));
        _project.Items[0] = _project.Items[0] with { Location = new(_project.File, 9) };
        _project.Write("app.flinkproj", "\n<Project />");
        Assert.All(await ConnectorExpansion.RunAsync(_project.Context(), Cancellation), item =>
            Assert.Equal((true, 9), (item["Implicit"].Flag(), item.Location.Line))
        );
    }

    [Fact]
    public void No_release_is_for_a_Flink_that_checks_refuse_and_the_manual_has_every_name()
    {
        var manual = File.ReadAllText(Checkout.PathOf("docs/connectors.md"));
        foreach (var connector in Connector.All())
        {
            Assert.Contains($"`{connector.Name}`", manual);
            Assert.Contains(TestTargets.FlinkEngines(), runtime =>
                connector.ReleaseFor(runtime) is not null
            );
            foreach (var runtime in TestTargets.FlinkEngines())
            {
                var builtFor = (connector.ReleaseFor(runtime)?.Artifacts ?? [])
                    .Where(artifact => artifact.Id.Contains("flink"))
                    .Select(artifact =>
                        FlinkVersionRule.BuiltFor(
                            new(artifact.Group, artifact.Id, artifact.Version, new(""))
                        )!
                    );
                Assert.All(builtFor, flink =>
                    Assert.True(
                        flink.Major == runtime.Number.Major && flink <= runtime.Number,
                        $"{connector.Name} on {runtime.Name}"
                    )
                );
            }
        }
    }

    [Fact]
    public async Task Kafka_with_MSK_IAM_builds_from_the_real_jars_without_a_warning()
    {
        using var app = new TestApplication().WithItems(
            """<FlinkConnector Include="kafka" Version="3.2.0-1.19" />"""
                + """<FlinkConnector Include="msk-iam" />"""
        );
        var project = app.Project.Set("MavenSettingsFile", RealInputs.Recorded("settings.xml"));
        project.Items.AddRange(await ConnectorExpansion.RunAsync(project.Context(), Cancellation));
        project.Items.AddRange(await project.RestoreJarsAsync());
        (
            await app.BuildAsync(
                "from pyflink.datastream.connectors.kafka import "
                    + "*\nKafkaOffsetsInitializer.committed_offsets()\n"
                    + TestApplication.Table(
                        "'connector' = 'kafka', 'properties.sasl.client.callback.handler.class' = "
                            + "'software.amazon.msk.auth.iam.IAMClientCallbackHandler'"
                    )
            )
        ).IsSilent();
    }

    private static async Task<string> ExpandAsync(TestProject project) =>
        string.Join(
            ' ',
            (await ConnectorExpansion.RunAsync(project.Context(), Cancellation)).Select(item =>
                item.Kind == "Relocation"
                    ? $"{item.Include}>{item["To"].Text}"
                    : $"{item.Include.Split(':')[1]}:{item["Version"].Text}"
                        + (item["Bundle"].Flag() ? "!" : "")
            )
        );
}
