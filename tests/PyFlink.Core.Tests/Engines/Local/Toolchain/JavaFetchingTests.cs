using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using PyFlink.Core.Engines.Local.Toolchain;

namespace PyFlink.Core.Tests.Engines.Local.Toolchain;

public sealed class JavaFetchingTests : IDisposable
{
    private readonly Workbench _bench = new();

    public JavaFetchingTests() => _bench.Project.Set("JavaDownloadMirror", Mirror);

    private string Mirror => _bench.Project.Root["mirror"];

    private string Archive => Path.Combine(Mirror, "jre.tar.gz");

    private string[] Fetched =>
        Directory.GetDirectories(Path.Combine(_bench.Cache, "toolchain/java"));

    [Fact]
    public async Task A_real_runtime_is_fetched_once_with_progress_and_then_serves_offline()
    {
        // conda-forge's runtime finds a few libraries in the folder that holds it.
        var home = RealEngine.Flink1.JavaHome;
        _bench.Project.Variables["LD_LIBRARY_PATH"] = Path.GetDirectoryName(home)!;

        // In the C locale, no Java can read a path with an accent, as the cache's is.
        _bench.Project.Variables["LANG"] = "C.UTF-8";
        TestTar.Write(Archive, tar =>
            tar.AddFolder(
                "jdk-11-jre",
                home,
                except: ["jmods", "src.zip", "man", "include", "fonts", "ct.sym"]
            )
        );
        Offer(11);
        var queries = new List<string?>();
        await using var server = await LoopbackServer.StartAsync(context =>
        {
            queries.Add(context.Request.QueryString.Value);
            var path = Path.Join(Mirror, context.Request.Path.Value);
            context.Response.ContentLength = new FileInfo(path).Length;
            return context.Response.SendFileAsync(path, context.RequestAborted);
        });
        _bench.Project.Set("JavaDownloadMirror", $"http://me:secret@{server.Url.Authority}");

        var java = await _bench.FindJavaAsync();

        Assert.Equal(Path.Combine(Assert.Single(Fetched), "jdk-11-jre"), java.Home);
        var machine = _bench.Project.Context().Machine;
        var list = new ChildProcess(machine, java.Executable, ["--list-modules"]);
        Assert.Contains("java.sql@11", await list.SucceedAsync(), StringComparison.Ordinal);
        Assert.Matches(
            "needs Java.*\nFetching Eclipse Temurin jdk-11 .*\n(  [0-9]+% of .*\n){4}Fetched",
            _bench.Transcript
        );
        Assert.DoesNotContain("secret", _bench.Transcript, StringComparison.Ordinal);
        Assert.Contains("image_type=jre&os=linux", queries[0], StringComparison.Ordinal);

        _bench.Project.Set("FlinkOffline", "true");
        Assert.Equal(java, await _bench.FindJavaAsync());
        Assert.Equal(2, server.Requests.Count);
        Assert.All(server.Requests, each => Assert.Contains("Authorization", each.Headers));
    }

    [Fact]
    public async Task The_next_release_serves_where_the_services_is_not_offered()
    {
        WriteRuntime("jdk-17-jre/Contents/Home", "17.0.9");
        Offer(11, system: "aix");
        Offer(17);

        var java = await _bench.FindJavaAsync();

        Assert.Equal(17, java.Release);
        Assert.EndsWith("jdk-17-jre/Contents/Home", java.Home, StringComparison.Ordinal);
        Assert.Contains("Java 11 is not offered", _bench.Transcript, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_runtime_that_has_decayed_is_fetched_again()
    {
        WriteRuntime("jre", "11.0.2");
        Offer(11);
        File.Delete((await _bench.FindJavaAsync()).Executable);

        Assert.True(File.Exists((await _bench.FindJavaAsync()).Executable));
    }

    [Fact]
    public async Task A_runtime_with_another_checksum_is_refused()
    {
        WriteRuntime("jre", "11.0.2");
        Offer(11, checksum: new('0', 64));
        await using var server = await LoopbackServer.ServeFolderAsync(Mirror);
        _bench.Project.Set("JavaDownloadMirror", server.Url.AbsoluteUri);

        await Expect.ThrowsAsync(Problems.JavaNotFetched, _bench.FindJavaAsync, "should have 0000");

        Assert.Empty(Fetched);
    }

    [Fact]
    public async Task An_archive_without_a_suitable_Java_is_not_kept()
    {
        WriteRuntime("jre", "25");
        Offer(11);

        await Expect.ThrowsAsync(Problems.JavaNotFetched, _bench.FindJavaAsync, "no suitable Java");

        Assert.Empty(Fetched);
    }

    [Theory]
    [InlineData("[]", "offers no Java 11, 17 or 21")]
    [InlineData("<html>Sign in</html>", "is no list of releases")]
    public async Task A_useless_answer_is_named(string answer, string complaint)
    {
        _bench.Project.Root.Write("mirror/v3/assets/latest/11/hotspot", answer);

        await Expect.ThrowsAsync(Problems.JavaNotFetched, _bench.FindJavaAsync, complaint);
    }

    [Fact]
    public async Task A_runtime_without_a_checksum_is_refused()
    {
        Offer(11, checksum: "");

        await Expect.ThrowsAsync(Problems.JavaNotFetched, _bench.FindJavaAsync, "no SHA-256");
    }

    public void Dispose() => _bench.Dispose();

    private void WriteRuntime(string home, string version)
    {
        var script = File.ReadAllText(_bench.Programs.Java(version: version, path: "jre/java"));
        TestTar.Write(Archive, tar => tar.AddText($"{home}/bin/java", script, mode: 0x1ED));
    }

    private void Offer(int release, string? system = null, string? checksum = null)
    {
        var binary = new JsonObject
        {
            ["os"] = system ?? HostPlatform.Current.System,
            ["architecture"] = HostPlatform.Current.Processor,
            ["image_type"] = "jre",
            ["package"] = new JsonObject
            {
                ["link"] = "../../../../jre.tar.gz",
                ["checksum"] = checksum ?? TestTar.Sha256(Archive),
            },
        };
        var asset = new JsonObject { ["release_name"] = $"jdk-{release}", ["binary"] = binary };
        _bench.Project.Root.Write($"mirror/v3/assets/latest/{release}/hotspot", $"[{asset}]");
    }
}
