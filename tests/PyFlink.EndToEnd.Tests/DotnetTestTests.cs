namespace PyFlink.EndToEnd.Tests;

public sealed class DotnetTestTests(PackedSdk sdk)
{
    [Theory]
    [InlineData("--tl:off")]
    [InlineData("--tl:on")]
    public async Task Each_project_without_tests_says_so_and_needs_no_Python(string logger)
    {
        using var workspace = new Workspace(sdk);
        workspace.Variables["FetchRuntime"] = "false";
        workspace.WriteProject(name: "a/a.flinkproj").WriteProject(name: "b/b.flinkproj");
        workspace.WriteProject("<IsTestProject>false</IsTestProject>", name: "c/c.flinkproj");
        workspace.WriteSolution("all.slnx", "a/a.flinkproj", "b/b.flinkproj", "c/c.flinkproj");

        var output = await workspace.RunAsync("test", logger, "-m:2");

        Assert.Contains("No test ran: a has no", output);
        Assert.Contains("No test ran: b has no", output);
        Assert.DoesNotContain("No test ran: c", output);
    }

    [Fact]
    public async Task Pytest_finds_what_its_settings_name_and_every_outcome_is_shown()
    {
        using var workspace = With(RealEngine.Flink1).WriteProject();
        workspace.Write("main.py", "");
        workspace.Write("pytest.ini", "[pytest]\npython_files = check_*.py");
        workspace.Write("tests/check_a.py", "def test_good(): ...\ndef test_bad(): assert 1 == 2");
        Task<string> FilterAsync(string filter) =>
            workspace.RunAsync("test", "--no-build", "--filter", filter, "--tl:on");

        var output = await workspace.FailAsync(Problems.TestsFailed, "test");

        Assert.Contains("1 failed, 1 passed", output);
        Assert.Contains("1 passed", await FilterAsync("good"));
        Assert.Contains("none in app matches the filter 'absent'", await FilterAsync("absent"));
    }

    [Theory]
    [InlineData("", "")]
    [InlineData("<FlinkVersions>1.20;2.2</FlinkVersions>", "-p:FlinkVersion=2.2")]
    public async Task A_librarys_tests_get_its_shaded_jar_its_sources_and_its_libraries(
        string versions,
        string hint
    )
    {
        var library = "<OutputType>Library</OutputType>" + versions;
        using var workspace = With(RealEngine.Flink1)
            .WriteProject(
                library,
                """
                <JavaSource Include="java/*.java" />
                <JarReference Include="local.jar" />
                <MavenReference Include="org.one:one:1" Condition="'$(FlinkVersion)' == '1.20'" />
                <Relocation Include="org.one" To="moved.one" />
                <ProjectReference Include="../base/base.flinkproj" />
                """
            );

        // The build for Flink 2 needs its newer javac.
        workspace.Variables["JAVA_HOME"] = RealEngine.Flink2.JavaHome;
        workspace.WriteProject(library, name: "../base/base.flinkproj");
        workspace.Write("../base/src/base/__init__.py", "NAME = 'base'");
        workspace.Write("src/acme/__init__.py", "from base import NAME");
        workspace.Write("java/Greeter.java", "public class Greeter {}");
        workspace.Write("local.jar", TestZip.OfBytes(new TestClass("org.local.B").Entry));
        new TestMavenRepository(workspace.Repository).AddJar(
            "org.one:one:1",
            TestZip.OfBytes(new TestClass("org.one.A").Entry)
        );
        workspace.Write(
            "tests/test_acme.py",
            """
            import os, zipfile, acme
            def test_jar():
                names = zipfile.ZipFile(os.environ["FLINK_DEPENDENCIES_JAR"]).namelist()
                assert {"Greeter.class", "org/local/B.class", "moved/one/A.class"} <= set(names)
            def test_modules():
                assert acme.NAME == "base"
                assert acme.__file__.endswith("src/acme/__init__.py")
            """
        );

        var output = await workspace.RunAsync("test");

        Assert.Contains("2 passed", output);
        Assert.Contains(hint, output);
        Assert.Empty(Directory.GetFiles(workspace["bin"], "*.jar", SearchOption.AllDirectories));
    }

    [Fact]
    public async Task A_Data_Flow_projects_tests_run_on_Spark_with_its_archive()
    {
        using var workspace = With(RealEngine.Spark)
            .WriteProject(
                "<DeployTarget>OciDataFlow</DeployTarget><SparkVersion>3.5.0</SparkVersion>",
                """<PythonPackage Include="packed" /><JavaSource Include="Twice.java" />"""
            );
        new TestWheel("packed", "4.2").WriteTo(workspace.Wheelhouse);
        workspace.Write(
            "Twice.java",
            "public class Twice { public static long of(long n) { return 2 * n; } }"
        );
        workspace.Write(
            "tests/test_spark.py",
            """
            from pyspark.sql import SparkSession, functions as F
            def test_archive():
                numbers = SparkSession.builder.getOrCreate().range(3, 4, numPartitions=1)
                version = F.udf(lambda _: __import__("packed").__version__)("id")
                twice = F.expr("reflect('Twice', 'of', id)")
                assert tuple(numbers.select(version, twice).first()) == ("4.2", "6")
            def test_wrong(): assert 1 == 2
            """
        );

        var output = await workspace.FailAsync(Problems.TestsFailed, "test");

        Assert.True(output.Contains("1 failed, 1 passed", StringComparison.Ordinal), output);
    }

    private Workspace With(RealEngine engine)
    {
        var workspace = new Workspace(sdk, "my äpp");
        engine.AddTo(workspace.Variables);
        return workspace;
    }
}
