using System.Text;
using PyFlink.Core.Platforms.OciDataFlow;

namespace PyFlink.Core.Tests.Platforms.OciDataFlow;

public sealed class PackagesRestoreTests : IDisposable
{
    private readonly TestProject _project = DataFlowProject.Create();
    private readonly TestMavenRepository _repository;

    public PackagesRestoreTests() => _repository = TestMavenRepository.For(_project);

    public void Dispose() => _project.Dispose();

    [Fact]
    public async Task Coordinates_bring_their_dependencies_but_not_Spark_or_Scala()
    {
        _repository
            .Add(
                "org.ml:boost_2.12:1",
                "org.ml:math:2",
                "org.scala-lang:scala-library:2.12.18",
                "org.apache.spark:spark-sql_2.12:3.5.0"
            )
            .Add("org.ml:math:2")
            .Add("org.scala-lang:scala-library:2.12.18")
            .Add("org.apache.spark:spark-sql_2.12:3.5.0", "org.parquet:column:1")
            .Add("org.parquet:column:1");
        _project.Write("drivers/my driver.jar", TestZip.Of(("a", "")));
        _project.Write(
            "packages.txt",
            [
                .. Encoding.Unicode.Preamble,
                .. Encoding.Unicode.GetBytes(
                    "# ours\r\n\r\n org.ml:boost_2.12:1\t# why\r\n"
                        + "/opt/dataflow/drivers/my driver.jar \r\n"
                ),
            ]
        );

        Assert.Equal(
            ["version.txt", "java/boost_2.12-1.jar", "java/math-2.jar", "java/my driver.jar"],
            (await _project.BuildArchiveAsync()).Keys
        );
    }

    [Theory]
    [InlineData("org.ml:boost:0.90")]
    [InlineData("org.ml:boost_2.11:0.90")]
    public async Task A_library_for_another_Scala_is_reported_once_at_its_line(string coordinates)
    {
        _repository
            .Add(coordinates, "org.scala-lang:scala-library:2.11.12")
            .Add("org.scala-lang:scala-library:2.11.12");
        var path = _project.Write("packages.txt", "\n" + coordinates);

        await _project.BuildAsync();

        Assert.Equal(
            new(path, 2),
            _project.Log.Has(Problems.JarForOtherScala, "boost", "Scala 2.11").Location
        );
    }

    [Fact]
    public async Task A_jar_from_a_URL_is_locked_without_its_secrets()
    {
        _project.Root.Write("server/jose-8.jar", TestZip.Of(("a", "1")));
        await using var server = await LoopbackServer.ServeFolderAsync(_project.Root["server"]);
        _project.Write(
            "packages.txt",
            $"http://me:secret@{server.Url.Authority}/jose-8.jar?token=secret\n"
        );

        await _project.Set("RestoreLockedMode", "true").ExpectAsync(Problems.LockOutOfDate);
        Assert.Contains(
            "java/jose-8.jar",
            (await _project.Set("RestoreLockedMode", "false").BuildArchiveAsync()).Keys
        );
        Assert.DoesNotContain("secret", _project.Root.Read("app/flink.lock.json"));

        _project.Root.Write("server/jose-8.jar", TestZip.Of(("a", "2")));
        await _project
            .Set("FlinkCachePath", _project.Root["other cache"])
            .ExpectAsync(Problems.MavenDownloads.LockedHashMismatch);
        Assert.Equal(
            TestZip.Of(("a", "2")),
            (await _project.Set("RestoreForceEvaluate", "true").BuildArchiveAsync())[
                "java/jose-8.jar"
            ]
        );
    }

    [Fact]
    public async Task A_URL_must_lead_to_a_jar()
    {
        _project.Root.Write("server/login.jar", "<html>");
        await using var server = await LoopbackServer.ServeFolderAsync(_project.Root["server"]);

        _project.Write("packages.txt", $"{server.Url}gone.jar");
        await _project.ExpectAsync(Problems.MissingJarUrl);
        var path = _project.Write("packages.txt", $"{server.Url}login.jar");
        Assert.Equal(new(path, 1), (await _project.ExpectAsync(Problems.CorruptArchive)).Location);
    }

    [Theory]
    [InlineData("libsndfile1")]
    [InlineData("org.ml:boost")]
    [InlineData("numpy==1.18")]
    [InlineData("http://127.0.0.1:1/..%2Fa.jar")]
    public async Task Any_other_line_is_refused(string line)
    {
        var path = _project.Write("packages.txt", "# first\n" + line);

        Assert.Equal(
            new(path, 2),
            (await _project.ExpectAsync(Problems.InvalidPackagesLine)).Location
        );
    }

    [Fact]
    public void Any_text_ends_in_a_result()
    {
        var project = _project.Context().Project;

        Fuzz.Text(
            ["a:b:1 # c\nhttp://u:p@127.0.0.1:1/a%20b.jar?q\n/opt/dataflow/x.jar\nfile:///a.jar"],
            text => PackagesFile.Parse(text, project)
        );
    }
}
