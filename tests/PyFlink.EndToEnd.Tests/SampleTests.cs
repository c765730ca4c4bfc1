using System.IO.Compression;
using PyFlink.Core.Resolution.Maven;

namespace PyFlink.EndToEnd.Tests;

/// <summary>Builds the samples that need AWS, or a wheel that the tests lack, to run.</summary>
public sealed class SampleTests(PackedSdk sdk)
{
    [Theory]
    [InlineData("KafkaMskIam", "software/amazon/msk/auth/iam/IAMLoginModule.class")]
    [InlineData("Iceberg", "org/apache/iceberg/aws/glue/GlueCatalog.class")]
    [InlineData("Hudi", "org/apache/hadoop/fs/s3a/S3AFileSystem.class")]
    [InlineData("Kinesis", "standin/Factory.class")]
    public async Task A_sample_with_connectors_builds_without_a_warning(string sample, string entry)
    {
        using var workspace = Recorded(new Workspace(sdk).CopySample(sample));

        await workspace.BuildAsync();

        using var jar = ZipFile.OpenRead(workspace["bin/Debug/pyflink-dependencies.jar"]);
        Assert.NotNull(jar.GetEntry(entry));
    }

    [Fact]
    public async Task SciPy_is_bundled_at_a_version_that_fits_the_runtimes_numpy()
    {
        using var workspace = Recorded(new Workspace(sdk).CopySample("PythonPackages"));

        await workspace.BuildAsync();

        Assert.Equal(
            ["dep/scipy-1.15.3.dist-info/METADATA"],
            workspace
                .Zip("bin/Debug/PythonPackages.zip")
                .Keys.Where(name => name.EndsWith("METADATA", StringComparison.Ordinal))
        );
    }

    /// <summary>
    /// Jars are real where they can be had. Any other is played by the listing of its nearest
    /// recorded release or, failing that, by the one class that matters.
    /// </summary>
    private static Workspace Recorded(Workspace workspace)
    {
        var standIns = new TestMavenRepository(workspace.Root["stand-ins"]);
        void Like(string coordinates, string recorded) =>
            standIns.AddJar(
                coordinates,
                File.ReadAllBytes(
                    RealInputs.Recorded(
                        "repository/"
                            + (
                                Artifact.Parse(coordinates) with
                                {
                                    Version = recorded,
                                }
                            ).RepositoryPath
                    )
                )
            );
        void Factory(string coordinates, string identifier) =>
            standIns.AddJar(
                coordinates,
                TestZip.OfBytes(
                    TestClass
                        .Factory(
                            "standin.Factory",
                            identifier,
                            TestClass.TableSourceFactory,
                            TestClass.TableSinkFactory
                        )
                        .Entry,
                    TestClass.Service(TestClass.FactoryInterface, "standin.Factory")
                )
            );

        void Real(string coordinates, string? playedBy = null)
        {
            var wanted = Artifact.Parse(coordinates);
            var real = wanted with { Version = playedBy ?? wanted.Version };
            var path = RealInputs.RealJars("repository/" + real.RepositoryPath);
            standIns.AddJar(coordinates, File.ReadAllBytes(path));
        }

        Real("org.apache.flink:flink-sql-connector-kafka:3.4.0-1.20", playedBy: "3.2.0-1.19");
        Real("org.apache.flink:flink-hadoop-fs:1.20.5");
        Real("org.apache.iceberg:iceberg-flink-runtime-1.20:1.10.2");
        Real("org.apache.hadoop:hadoop-client-api:3.3.4");
        Real("org.apache.hadoop:hadoop-client-runtime:3.3.4");
        Like("org.apache.iceberg:iceberg-aws-bundle:1.10.2", "1.9.1");
        Like("com.amazonaws:aws-java-sdk-s3:1.12.261", "1.12.261");
        Like("com.amazonaws:aws-java-sdk-dynamodb:1.12.261", "1.12.261");
        Factory("org.apache.flink:flink-connector-aws-kinesis-streams:5.1.0-1.20", "kinesis");
        Factory("org.apache.hudi:hudi-flink1.20-bundle:1.0.2", "hudi");

        workspace.Variables["PIP_INDEX_URL"] = new Uri(RealInputs.Recorded("simple")).AbsoluteUri;
        workspace.Root.Write(
            "settings.xml",
            $"""
            <settings>
              <mirrors><mirror><id>recorded</id><mirrorOf>*,!stand-ins</mirrorOf><url>{new Uri(
                RealInputs.Recorded("repository")
            )}</url></mirror></mirrors>
              <profiles><profile>
                <id>stand-ins</id>
                <repositories><repository><id>stand-ins</id><url>{new Uri(
                standIns.Folder
            )}</url></repository></repositories>
              </profile></profiles>
              <activeProfiles><activeProfile>stand-ins</activeProfile></activeProfiles>
            </settings>
            """
        );
        return workspace;
    }
}
