using System.Text.Json.Nodes;
using PyFlink.Core.Resolution.Locking;
using PyFlink.Core.Tests.Resolution.Maven;

namespace PyFlink.Core.Tests.Resolution.Locking;

public class JarLockTests : JarFixture
{
    public JarLockTests() =>
        Central.Add("g:lib:1").Add("g:lib:2").Add("g:app:1", "g:lib:[1,)").Add("g:other:1");

    [Fact]
    public async Task The_lock_holds_the_request_the_pins_and_the_graph()
    {
        Central.AddPom("g:bom:pom:1", "");
        Project
            .Add("MavenBom", "g:bom:1")
            .Add("MavenReference", "g:app:1", ("Exclusions", "x:*"), ("Scope", "runtime"));

        var jars = await Project.RestoreJarsAsync();

        Assert.Equal(
            JsonNode
                .Parse(
                    $$"""
                    {
                      "requested": ["java 11 on x86_64", "bom g:bom:1", "reference g:app:1 as runtime without x:*"],
                      "pins": { "g:lib:[1,)": "2" },
                      "artifacts": [
                        { "name": "g:app:1", "scope": "runtime", "sha256": "{{jars[0][
                        "Sha256"
                    ].Text}}", "direct": ["g:app"], "needs": ["g:lib"] },
                        { "name": "g:lib:2", "scope": "runtime", "sha256": "{{jars[1][
                        "Sha256"
                    ].Text}}" }
                      ]
                    }
                    """
                )!
                .ToJsonString(),
            JsonNode.Parse(LockText)!["maven"]!.ToJsonString()
        );
    }

    [Fact]
    public async Task A_current_lock_needs_no_request_with_a_warm_cache_and_no_POM_with_a_cold_one()
    {
        await using var server = await LoopbackServer.ServeFolderAsync(Central.Folder);
        UseCentral(server.Url);
        await Project.Reference("g:app:1").RestoreJarsAsync();
        server.Requests.Clear();
        Array.ForEach(
            Directory.GetFiles(Project.Root["cache"], "*.pom", SearchOption.AllDirectories),
            File.Delete
        );
        Project.DeleteObj();

        Assert.Equal("app-1 lib-2", await Project.ClassPathAsync());
        Assert.Empty(server.Requests);

        Directory.Delete(Project.Root["cache"], recursive: true);
        Assert.Equal("app-1 lib-2", await Project.ClassPathAsync());
        Assert.Equal(
            ["/g/app/1/app-1.jar", "/g/lib/2/lib-2.jar"],
            server.Requests.Select(request => request.Path).Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public async Task Offline_what_was_restored_resolves_again_and_the_rest_is_an_error()
    {
        await using var server = await LoopbackServer.ServeFolderAsync(Central.Folder);
        UseCentral(server.Url);
        await Project.Reference("g:app:1").RestoreJarsAsync();
        server.Requests.Clear();
        File.Delete(Project.Root["app/flink.lock.json"]);

        Assert.Equal("app-1 lib-2", await Project.Set("FlinkOffline", "true").ClassPathAsync());
        await Expect.ThrowsAsync(
            Problems.MavenDownloads.NotCached,
            Project.Reference("g:other:1").RestoreJarsAsync,
            "other-1.pom"
        );
        Assert.Empty(server.Requests);
    }

    [Fact]
    public async Task A_pin_outlasts_other_changes_until_it_is_forced()
    {
        await Project.Reference("g:app:1").RestoreJarsAsync();
        Central.Add("g:lib:3");

        Assert.Equal("app-1 lib-2 other-1", await Project.Reference("g:other:1").ClassPathAsync());
        Assert.Equal(
            "app-1 lib-3 other-1",
            await Project.Set("RestoreForceEvaluate", "true").ClassPathAsync()
        );
    }

    [Fact]
    public async Task A_pin_gives_way_to_a_new_range_and_takes_no_other_with_it()
    {
        await Project.Reference("g:app:1", "g:other:[1,)").RestoreJarsAsync();
        Central.Add("g:lib:3").Add("g:other:2").Add("g:picky:1", "g:lib:[3,)");

        Assert.Equal(
            "app-1 lib-3 other-1 picky-1",
            await Project.Reference("g:picky:1").ClassPathAsync()
        );
    }

    [Fact]
    public async Task A_snapshot_is_the_newest_build_and_stays_it()
    {
        void Deploy(string stamp)
        {
            Central.Add($"g:snap:1-{stamp}", "g:lib:1");
            var files = "jar pom"
                .Split(' ')
                .Select(extension =>
                    $"<snapshotVersion><extension>{extension}</extension><value>1-{stamp}</value>"
                    + $"<updated>{stamp}</updated></snapshotVersion>"
                );
            Central.Write(
                "g/snap/1-SNAPSHOT/maven-metadata.xml",
                "<metadata><versioning>"
                    + $"<snapshotVersions>{string.Concat(files)}</snapshotVersions></versioning>"
                    + "</metadata>"
            );
        }

        Deploy("20260101.120000-1");
        Assert.Equal(
            "snap-1-20260101.120000-1 lib-1",
            await Project.Reference("g:snap:1-SNAPSHOT").ClassPathAsync()
        );
        Deploy("20260202.120000-2");
        Assert.Equal(
            "snap-1-20260101.120000-1 lib-1 other-1",
            await Project.Reference("g:other:1").ClassPathAsync()
        );

        Central.Write(
            "g/snap/1-SNAPSHOT/maven-metadata.xml",
            "<metadata><versioning><snapshot><timestamp>20260202.120000</timestamp>"
                + "<buildNumber>2</buildNumber></snapshot></versioning></metadata>"
        );
        Assert.Equal(
            "snap-1-20260202.120000-2 lib-1 other-1",
            await Project.Set("RestoreForceEvaluate", "true").ClassPathAsync()
        );
    }

    [Fact]
    public async Task RELEASE_and_LATEST_are_what_the_metadata_says()
    {
        Central
            .Add("g:snap:1-SNAPSHOT")
            .Write(
                "g/lib/maven-metadata.xml",
                "<metadata><versioning><latest>2</latest>"
                    + "<release>1</release></versioning></metadata>"
            );
        Central.Write(
            "g/snap/maven-metadata.xml",
            "<metadata><versioning><latest>1-SNAPSHOT</latest></versioning></metadata>"
        );

        Assert.Equal(
            "lib-1 snap-1-SNAPSHOT",
            await Project.Reference("g:lib:RELEASE", "g:snap:LATEST").ClassPathAsync()
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_replaced_jar_is_an_error_even_while_another_reference_changes(bool changes)
    {
        await Project.Reference("g:app:1").RestoreJarsAsync();
        var locked = LockText;
        Central.AddJar("g:lib:2", TestZip.Of(("other.txt", "content")));

        var diagnostic = await Expect.ThrowsAsync(
            Problems.MavenDownloads.LockedHashMismatch,
            Project.Reference(changes ? ["g:other:1"] : []).RestoreJarsAsync,
            "lib-2.jar"
        );

        Assert.Equal((2, locked), (diagnostic.Location!.Line, LockText));
    }

    [Fact]
    public async Task Locked_mode_says_what_differs_and_lets_bundling_and_repositories_change()
    {
        await Project.Reference("g:app:1").RestoreJarsAsync();
        Project
            .Set("RestoreLockedMode", "true")
            .Set("ExcludeArtifacts", "g:lib")
            .Add("MavenRepository", "more", ("Url", "more"));

        Assert.Equal("app-1", await Project.BundledAsync());
        await Expect.ThrowsAsync(
            Problems.LockOutOfDate,
            Project.Reference("g:other:1").RestoreJarsAsync,
            "reference g:other:1"
        );
    }

    [Theory]
    [InlineData("\"g:lib:2\"", "\"g:lib:../2\"")]
    [InlineData("\"g:lib:2\"", "\"g:app:2\"")]
    [InlineData("\"sha256\": \"", "\"sha256\": \"../")]
    [InlineData("\"sha256\"", "\"hash\"")]
    [InlineData("\"artifacts\"", "\"jars\"")]
    public async Task A_damaged_section_is_refused(string sound, string damaged)
    {
        await Project.Reference("g:app:1").RestoreJarsAsync();
        Project.Write(
            "flink.lock.json",
            LockText.Replace(sound, damaged, StringComparison.Ordinal)
        );

        await Expect.ThrowsAsync(Problems.UnreadableLock, Project.RestoreJarsAsync);
    }

    [Fact]
    public async Task Any_lock_file_is_read_or_is_a_coded_error()
    {
        await Project.Reference("g:app:1").RestoreJarsAsync();
        var file = new LockFile(Project.Context().Project, JarLock.Section);

        Fuzz.Text(
            [LockText],
            text =>
            {
                Project.Write("flink.lock.json", text);
                JarLock.Read(file)?.ToJson();
            },
            quick: 300,
            thorough: 30_000
        );
    }

    [Fact]
    public async Task The_tree_says_why_each_version_won_and_each_artifact_is_left_out()
    {
        Central
            .Add("g:only:1")
            .Add("org.apache.flink:flink-core:1", "g:only:1")
            .Add("g:log:1")
            .Add("g:log:2")
            .Add("g:other:2")
            .Add("g:junit:1")
            .Add(
                "g:big:1",
                "g:other:2",
                "g:lib:1",
                "g:log:1",
                "g:unwanted:1",
                "org.apache.flink:flink-core:1"
            );
        Project
            .Set("ExcludeArtifacts", "*:log")
            .Reference("g:app:1", "g:other:1")
            .AddXml(
                """
                <MavenReference Include="g:big:1" Exclusions="g:unwanted" />
                <MavenReference Include="g:junit:1" Scope="test" />
                <MavenVersion Include="g:log:2" />
                """
            );

        var tree = await JarTree.RenderAsync(Project.Context(), CurrentTest.Cancellation);

        Assert.Equal(
            """
            Jars: 4 bundled, N B
            +- g:app:1  N B
            |  \- g:lib:2  N B  within [1,)
            +- g:other:1  N B
            +- g:big:1  N B
            |  +- (g:other:2 lost to 1: named by the project)
            |  +- (g:lib:1 lost to 2: met first, under app)
            |  +- g:log:2  N B  managed from 1; not bundled: ExcludeArtifacts has *:log
            |  +- org.apache.flink:flink-core:1  N B  not bundled: Flink 1.20 provides it
            |  |  \- g:only:1  N B  not bundled: needed only by what is not bundled
            |  \- (g:unwanted:1 excluded)
            \- g:junit:1  not bundled: scope test

            """,
            System.Text.RegularExpressions.Regex.Replace(tree, @"\d+ B", "N B")
        );
    }
}
