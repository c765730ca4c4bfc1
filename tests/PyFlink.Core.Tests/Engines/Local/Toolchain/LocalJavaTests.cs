namespace PyFlink.Core.Tests.Engines.Local.Toolchain;

public sealed class LocalJavaTests : IDisposable
{
    private readonly Workbench _bench = new();

    [Theory]
    [InlineData("1.20", "25", "Java 11 to 21", "is Java 25")]
    [InlineData("1.20", "1.8.0_392", "Install Java 11", "is Java 8")]
    [InlineData("1.15", "17.0.1", "needs Java 11,", "is Java 17")]
    [InlineData("2.3", "11.0.25", "Install Java 17", "is Java 11")]
    public async Task Without_fetching_an_unsuitable_Java_is_named(
        string flink,
        string java,
        string needed,
        string found
    )
    {
        _bench.Project.Set("FlinkVersion", flink).Set("FetchRuntime", "false");
        _bench.Programs.Java(version: java);

        await Expect.ThrowsAsync(
            Problems.UnsuitableJava,
            _bench.FindJavaAsync,
            needed,
            found,
            "FetchRuntime is false"
        );
    }

    [Fact]
    public async Task Spark_has_a_range_of_its_own()
    {
        _bench
            .Project.Set("DeployTarget", "OciDataFlow")
            .Set("SparkVersion", "3.0.2")
            .Set("FlinkOffline", "true")
            .Variables["JAVA_HOME"] = RealEngine.Flink2.JavaHome;

        await Expect.ThrowsAsync(
            Problems.UnsuitableJava,
            _bench.FindJavaAsync,
            "Spark 3.0.2 needs Java 8 to 11",
            "is Java 17",
            "FlinkOffline is set"
        );
    }

    [Theory]
    [InlineData("1.20", 11)]
    [InlineData("2.2", 17)]
    public async Task JAVA_HOME_comes_before_the_PATH_when_it_suits(string flink, int release)
    {
        _bench.Link("java", JavaOf(RealEngine.Flink2)).Project.Set("FlinkVersion", flink);
        _bench.Project.Variables["JAVA_HOME"] = RealEngine.Flink1.JavaHome;

        var java = await _bench.FindJavaAsync();

        Assert.Equal((release, RealEngine.Flink(flink).JavaHome), (java.Release, java.Home));
    }

    [Fact]
    public async Task A_linked_home_is_followed_when_it_is_pointed_elsewhere()
    {
        var current = _bench.Project.Variables["JAVA_HOME"] = _bench.Project.Root["current"];
        foreach (var engine in new[] { RealEngine.Flink1, RealEngine.Flink2 })
        {
            Directory.CreateSymbolicLink(current, engine.JavaHome);

            Assert.Equal(engine.JavaHome, (await _bench.FindJavaAsync()).Home);

            Directory.Delete(current);
        }
    }

    [Fact]
    public async Task A_shim_is_seen_through_and_asked_again_only_when_its_choice_changes()
    {
        _bench.Shim("java", "$(cat .java-version)");
        _bench.Project.Write(".java-version", JavaOf(RealEngine.Flink1));
        await _bench.FindJavaAsync();

        var java = await _bench.FindJavaAsync();

        Assert.Equal(new(JavaOf(RealEngine.Flink1), 11, RealEngine.Flink1.JavaHome), java);
        Assert.Equal(1, _bench.Starts);

        _bench.Project.Write(".java-version", JavaOf(RealEngine.Flink2));
        Assert.Equal(17, (await _bench.FindJavaAsync()).Release);
    }

    public void Dispose() => _bench.Dispose();

    private static string JavaOf(RealEngine engine) => Path.Combine(engine.JavaHome, "bin", "java");
}
