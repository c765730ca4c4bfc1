using System.Diagnostics;
using System.IO.Compression;
using System.Text.Json.Nodes;
using PyFlink.Core.Foundation.Downloads;

namespace PyFlink.EndToEnd.Tests;

public sealed class RestoreTests(PackedSdk sdk)
{
    private const string Secret = "correct-horse-battery";

    [Fact]
    public async Task Restore_fetches_everything_with_a_password_that_is_written_nowhere()
    {
        using var workspace = new Workspace(sdk);
        new TestMavenRepository(workspace.Root["served/maven"])
            .Add("com.example:a:1", "com.example:b:1")
            .Add("com.example:b:1");
        var wheel = new TestWheel("six");
        wheel.WriteTo(workspace.Root["served/simple/six"]);
        workspace.Root.Write(
            "served/simple/six/index.html",
            $"""<a href="{wheel.FileName}">{wheel.FileName}</a>"""
        );
        await using var server = await LoopbackServer.StartAsync(context =>
        {
            context.Response.StatusCode =
                context.Request.Headers.Authorization == Credentials.BasicHeader("me", Secret)
                    ? 200
                    : 401;
            return context.Response.StatusCode == 200
                ? LoopbackServer.Files(workspace.Root["served"])(context)
                : Task.CompletedTask;
        });
        workspace.Variables["TEAM_TOKEN"] = Secret;
        workspace.Root.Write(
            "settings.xml",
            $$"""
            <settings>
              <mirrors><mirror><id>team</id><mirrorOf>*</mirrorOf><url>{{server.Url}}maven</url></mirror></mirrors>
              <servers><server><id>team</id><username>me</username><password>${env.TEAM_TOKEN}</password></server></servers>
            </settings>
            """
        );
        workspace
            .WriteProject(
                $$"""<PythonIndexUrl>http://me:${TEAM_TOKEN}@{{server.Url.Authority}}/simple</PythonIndexUrl>""",
                """<MavenReference Include="com.example:a:1" /><PythonPackage Include="six" />"""
            )
            .Write("main.py", "import six\n");

        var log = await workspace.RunAsync("restore", "-bl:restore.binlog", "-v:d");
        server.Requests.Clear();
        await workspace.BuildAsync(
            "-c",
            "Release",
            "-p:FlinkOffline=true",
            "-p:RestoreLockedMode=true"
        );

        Assert.Empty(server.Requests);
        Assert.Contains(
            "b.txt",
            TestZip.Read(workspace["bin/Release/pyflink-dependencies.jar"]).Keys
        );
        using var binlog = new StreamReader(
            new GZipStream(File.OpenRead(workspace["restore.binlog"]), CompressionMode.Decompress)
        );
        Assert.DoesNotContain(
            Secret,
            log
                + await binlog.ReadToEndAsync(Cancellation)
                + File.ReadAllText(workspace["flink.lock.json"])
        );

        workspace.WriteProject(
            items: """<MavenReference Include="com.example:b:1" /><PythonPackage Include="six" />"""
        );
        await workspace.FailAsync(Problems.LockOutOfDate, "restore", "--locked-mode");
    }

    [Fact]
    public async Task A_step_runs_alone_and_the_tree_shows_under_the_terminal_logger()
    {
        using var workspace = new Workspace(sdk).CopySample("Quickstart");

        var items = JsonNode
            .Parse(
                await workspace.RunAsync(
                    "msbuild",
                    "-t:ResolveJarDeps;ResolvePythonDeps",
                    "-getItem:ResolvedJar,ResolvedWheel"
                )
            )
            .Member("Items");
        var tree = await workspace.RunAsync("build", "-t:DependencyTree", "-tl:on");

        Assert.Equal(
            ["slug-udf 1.0 true", "text-utils 1.0 true"],
            items
                .Member("ResolvedJar")
                .Elements()
                .Select(jar =>
                    $"{jar.Text("ArtifactId")} {jar.Text("Version")} {jar.Text("Bundled")}"
                )
        );
        Assert.Equal("thermo", items.Member("ResolvedWheel").Elements().Single().Text("Name"));
        Assert.Contains("text-utils", tree);
        Assert.Contains("thermo", tree);
    }

    [Fact]
    public async Task A_build_that_is_interrupted_stops_and_leaves_no_zip()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Sends a signal, with GNU env.");
        using var workspace = new Workspace(sdk);
        var asked = new TaskCompletionSource();
        await using var server = await LoopbackServer.StartAsync(context =>
        {
            asked.TrySetResult();
            return Task.Delay(Timeout.Infinite, context.RequestAborted);
        });
        workspace
            .WriteProject(
                "<FlinkDownloadTimeout>3600</FlinkDownloadTimeout>",
                $"""<MavenRepository Include="central" Url="{server.Url}" /><MavenReference Include="com.example:a:1" />"""
            )
            .Write("main.py", "");
        var old = workspace.Write("bin/Debug/app.zip", "from an earlier build");

        // Tests that run in the background have inherited a deaf ear to Ctrl+C.
        const string Script = "echo $$ >pid; exec /usr/bin/env --default-signal=INT dotnet build";
        var build = (
            workspace.Dotnet() with
            {
                Program = "/bin/sh",
                Arguments = ["-c", Script],
            }
        ).RunAsync(Cancellation);
        await Task.WhenAny(asked.Task, build);
        Process
            .Start("/bin/sh", ["-c", $"kill -INT {File.ReadAllText(workspace["pid"])}"])
            .Dispose();

        // Were the download not cancelled, this would take an hour.
        Assert.NotEqual(0, (await build.WaitAsync(TimeSpan.FromMinutes(2), Cancellation)).ExitCode);
        Assert.False(File.Exists(old));
    }
}
