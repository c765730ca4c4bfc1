using PyFlink.Core.Tests.Packaging.Shading;
using PyFlink.Core.Tests.Resolution.Maven;

namespace PyFlink.Core.Tests.Engines.Flink;

public sealed class FlinkApiTests : ShadingTest
{
    private const string Function = "org.apache.flink.table.functions.ScalarFunction";
    private const string Udf = $"import {Function}; class Udf extends ScalarFunction {{ }}";

    private readonly TestMavenRepository _central;

    public FlinkApiTests() => _central = TestMavenRepository.For(Project);

    [Theory]
    [InlineData(Udf)]
    [InlineData("import org.apache.flink.table.functions.*; class Udf { }")]
    [InlineData("import static org.apache.flink.util.Preconditions.checkState; class Udf { }")]
    [InlineData("class Udf { char c = '\"'; String s = \"//\"; org.apache\n  .flink.Row r; }")]
    public async Task A_source_that_names_Flink_gets_the_targets_API_and_no_lock(string source)
    {
        PublishApi("1.19.1");
        Write(source).Set("FlinkVersion", "1.19");

        var jars = await Project.RestoreJarsAsync();

        Assert.Equal(["ProvidedJar", "ProvidedJar"], jars.Select(jar => jar.Kind));
        Assert.Equal(
            "flink-table-api-java-bridge-1.19.1 flink-streaming-java-1.19.1",
            await Project.ClassPathAsync()
        );
        Assert.False(Path.Exists(Project.Root["app/flink.lock.json"]));
    }

    [Theory]
    [InlineData($"// {Function}\n/* {Function}\n */ class Udf {{ }}")]
    [InlineData($"class Udf {{ String s = \"\\\"{Function}\"; }}")]
    [InlineData($"class Udf {{ String s = \"\"\"\n{Function}\n\"\"\"; }}")]
    [InlineData("package org.apache.flink.mine; class Udf { org.apache.flink.mine.Udf next; }")]
    [InlineData("import shaded.org.apache.flink.Row; class Udf { }")]
    public async Task A_source_that_needs_no_class_of_Flinks_fetches_nothing(string source) =>
        Assert.Empty(await Write(source).RestoreJarsAsync());

    [Theory]
    [InlineData(Udf)]
    [InlineData("import org.apache.flink.table.functions.*; class Udf { }")]
    [InlineData($"import static {Function}.*; class Udf {{ }}")]
    public async Task Nothing_is_fetched_when_the_projects_own_jar_supplies_Flink(string source)
    {
        Jar("flink", Class(Function));

        Assert.Empty(await Write(source).RestoreJarsAsync());
    }

    [Fact]
    public async Task The_API_is_added_once_an_edit_goes_beyond_what_a_reference_supplies()
    {
        _central.AddJar("g:api:1", TestZip.OfBytes(Class(Function)));
        Write(Udf).Add("MavenReference", "g:api:1", ("Scope", "provided"));
        Assert.Equal("api-1", await Project.ClassPathAsync());
        var locked = Project.Root.Read("app/flink.lock.json");

        PublishApi("1.20.5");
        Project.Write("Udf.java", "import org.apache.flink.types.Row; " + Udf);

        Assert.Equal(
            "api-1 flink-table-api-java-bridge-1.20.5 flink-streaming-java-1.20.5",
            await Project.ClassPathAsync()
        );
        Assert.Equal(locked, Project.Root.Read("app/flink.lock.json"));
    }

    [Fact]
    public async Task A_Spark_project_gets_no_Flink()
    {
        Write(Udf).Set("DeployTarget", "OciDataFlow").Set("SparkVersion", "3.5.0");

        Assert.Empty(await Project.RestoreJarsAsync());
    }

    [Fact]
    public async Task An_API_that_cannot_be_had_is_reported_with_what_needs_it() =>
        await Expect.ThrowsAsync(
            Problems.MissingArtifact,
            Write(Udf).RestoreJarsAsync,
            $"A JavaSource names {Function}",
            "1.20.5",
            "set LocalPython"
        );

    [Fact]
    public async Task A_named_Python_serves_only_its_own_major_version()
    {
        Write(Udf).Set("LocalPython", RealEngine.Flink1.Folder).Set("FlinkVersion", "1.19");
        Assert.Equal(
            "flink-dist-1.20.0 flink-table-api-java-uber-1.20.0",
            await Project.ClassPathAsync()
        );

        PublishApi("2.2.1");
        Assert.Contains("java-2.2.1", await Project.Set("FlinkVersion", "2.2").ClassPathAsync());
    }

    [Fact]
    public async Task A_LocalPython_that_is_no_program_does_not_stop_a_build()
    {
        PublishApi("1.20.5");
        Write(Udf).Set("LocalPython", Project.Write("notes.txt", "text"));

        Assert.Contains("flink-streaming-java-1.20.5", await Project.ClassPathAsync());
    }

    [Fact]
    public async Task A_class_of_Flinks_that_only_a_jar_names_is_to_be_imported()
    {
        var factory = TestClass.Factory("lib.Base", "base", TestClass.TableSourceFactory);
        Jar("base", factory.Entry);
        Source("Udf.java", "class Udf extends lib.Base { }");

        await RunStepsAsync(Project);

        Assert.Contains(Project.Log.Reported, error =>
            error.Fix.StartsWith("Import that class", StringComparison.Ordinal)
        );
    }

    private TestProject Write(string source) =>
        Project.Add("JavaSource", Project.Write("Udf.java", source));

    private void PublishApi(string release) =>
        _central
            .Add($"org.apache.flink:flink-table-api-java-bridge:{release}")
            .Add($"org.apache.flink:flink-streaming-java:{release}");
}
