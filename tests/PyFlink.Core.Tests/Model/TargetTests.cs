using PyFlink.Core.Engines.Flink;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Platforms.ManagedFlink;

namespace PyFlink.Core.Tests.Model;

public sealed class TargetTests
{
    [Theory]
    [InlineData("", "Flink 1.20, Python 3.11.7, Java 11.0.25, glibc 2.17, x86_64")]
    [InlineData(
        "FlinkVersion=1.18.0",
        "Flink 1.18, Python 3.10.13, Java 11.0.25, glibc 2.17, x86_64"
    )]
    [InlineData(
        "FlinkVersion=flink-2_2 GlibcVersion=2_28",
        "Flink 2.2, Python 3.12.1, Java 17.0.15, glibc 2.28, x86_64"
    )]
    [InlineData(
        "PythonVersion=3.11 JavaVersion=17",
        "Flink 1.20, Python 3.11.7, Java 17.0.0, glibc 2.17, x86_64"
    )]
    [InlineData(
        "DeployTarget=ocidataflow SparkVersion=3.0.2 TargetArchitecture=ARM64",
        "Spark 3.0.2, Python 3.6.8, Java 1.8.0_321, glibc 2.17, aarch64"
    )]
    public void The_runtime_gives_what_the_project_does_not(string properties, string target) =>
        Assert.Equal(target, Read(properties).ToString());

    [Theory]
    [InlineData("FlinkVersion=1.2")]
    [InlineData("FlinkVersion=1.17")]
    [InlineData("FlinkVersion=latest")]
    public void An_unknown_runtime_gets_the_known_ones(string properties) =>
        Expect.Throws(
            Problems.UnknownRuntime,
            () => Read(properties),
            "1.15, 1.18, 1.19, 1.20, 2.2 or 2.3"
        );

    [Theory]
    [InlineData("PythonVersion=2.7")]
    [InlineData("JavaVersion=eleven")]
    [InlineData("GlibcVersion=new")]
    [InlineData("TargetArchitecture=sparc")]
    [InlineData("DeployTarget=Azure")]
    public void A_value_that_is_not_understood_is_named(string properties) =>
        Expect.Throws(Problems.InvalidSetting, () => Read(properties), properties.Split('='));

    [Theory]
    [InlineData("", "org.apache.flink", "flink-table-common", true)]
    [InlineData("", "org.apache.flink", "flink-shaded-guava", false)]
    [InlineData("", "org.apache.flink", "flink-s3-fs-hadoop", false)]
    [InlineData("FlinkVersion=2.3", "org.apache.flink", "flink-datastream-api", true)]
    [InlineData(
        "DeployTarget=OciDataFlow SparkVersion=3.5",
        "org.apache.spark",
        "spark-sql_2.12",
        true
    )]
    [InlineData(
        "DeployTarget=OciDataFlow SparkVersion=3.5",
        "org.apache.spark",
        "spark-sql-kafka-0-10_2.12",
        false
    )]
    public void A_runtime_provides_only_what_it_has(
        string properties,
        string group,
        string artifact,
        bool provided
    ) => Assert.Equal(provided, Read(properties).Engine.Provides(group, artifact));

    [Fact]
    public void The_tables_agree_with_real_installations()
    {
        var installations = ServiceRuntimes
            .All()
            .ConvertAll(runtime =>
                (
                    runtime,
                    JsonFile.Read(RealInputs.Shared($"data/flink/{runtime.Engine.Version}.json"))
                )
            );
        foreach (var (runtime, real) in installations)
        {
            Assert.Equal(real.Text("apache_flink"), runtime.Engine.Release);
            Assert.Equal(
                real.Text("python_standard_library")!.Split(' ').Order(),
                runtime.StandardLibrary.Order()
            );
            Assert.Equal(
                real["python_packages"]!
                    .AsObject()
                    .Select(package => $"{package.Key} {package.Value.Text("version")}")
                    .Order(),
                runtime
                    .Engine.PythonPackages.Select(package => $"{package.Name} {package.Version}")
                    .Order()
            );
        }
    }

    [Theory]
    [InlineData("*", "1.15 1.18 1.20 2.2 2.10")]
    [InlineData("1.15 2.2", "1.15 2.2")]
    [InlineData("1.18..1.20", "1.18 1.20")]
    [InlineData("1.15 2.2..", "1.15 2.2 2.10")]
    public void A_cell_covers_its_versions_and_ranges(string cell, string covered) =>
        Assert.Equal(
            covered.Split(' '),
            "1.15 1.18 1.20 2.2 2.10"
                .Split(' ')
                .Where(version => VersionTable.Covers(cell, new(version)))
        );

    [Fact]
    public void Two_builds_for_one_release_have_equal_engines()
    {
        Assert.Equal(Read("").Engine, Read("FlinkVersion=1.20").Engine);
        Assert.NotEqual(Read("").Engine, Read("FlinkVersion=1.19").Engine);
    }

    [Fact]
    public void A_release_with_no_row_of_its_own_has_the_facts_of_the_last()
    {
        var (last, next) = (TestTargets.FlinkEngines()[^1], new FlinkEngine("2.99.0"));

        Assert.Equal(last.BuiltInConnectors, next.BuiltInConnectors);
        Assert.Equal(last.Package.NewestJava, next.Package.NewestJava);
        Assert.Equal(
            "2.99.0",
            next.PythonPackages.Single(each => each.Name == "apache-flink").Version
        );
    }

    private static Target Read(string properties)
    {
        using var project = new TestProject();
        DataTable
            .Words(properties)
            .Select(pair => pair.Split('='))
            .ToList()
            .ForEach(pair => project.Set(pair[0], pair[1]));
        return project.Context().Project.Target;
    }
}
