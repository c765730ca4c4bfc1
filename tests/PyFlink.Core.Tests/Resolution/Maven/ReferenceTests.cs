using PyFlink.Core.Resolution.Maven;

namespace PyFlink.Core.Tests.Resolution.Maven;

public class ReferenceTests : JarFixture
{
    public ReferenceTests() => Central.Add("g:lib:1").Add("g:lib:2").Add("g:lib:3");

    [Fact]
    public async Task A_project_without_references_touches_no_repository_and_gets_no_lock_file()
    {
        await using var server = await LoopbackServer.ServeFolderAsync(Central.Folder);
        UseCentral(server.Url);

        Assert.Empty(await Project.Add("MavenBom", "g:bom:1").RestoreJarsAsync());
        Assert.Empty(server.Requests);
        Assert.False(File.Exists(Project.Root["app/flink.lock.json"]));
    }

    [Fact]
    public async Task A_jar_says_what_it_is_and_which_line_brought_it()
    {
        Central.Add("g:app:1", "g:lib:test-jar:1 runtime").AddFile("g:lib:jar:tests:1");
        var jars = await Project
            .Reference("g:lib:2")
            .AddXml("""<MavenReference Include="g:app" Version="1" Scope="Compile" />""")
            .RestoreJarsAsync();

        var hash = Convert.ToHexStringLower(
            System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(jars[2].Include))
        );
        Assert.Equal(
            ("ResolvedJar", Central.PathOf("g:lib:jar:tests:1"), 3),
            (jars[2].Kind, jars[2].Include, jars[2].Location.Line)
        );
        Assert.Equal(
            $"GroupId=g ArtifactId=lib Version=1 Classifier=tests Type=test-jar Sha256={hash} "
                + "Bundled=true Direct=false Via=g:app",
            string.Join(' ', jars[2].Metadata.Select(pair => $"{pair.Key}={pair.Value}"))
        );
        Assert.True(jars[1]["Direct"].Flag());
    }

    [Fact]
    public async Task What_is_reached_only_through_the_runtimes_artifacts_is_not_bundled()
    {
        Central
            .Add("g:only:1")
            .Add("org.apache.flink:flink-core:1", "g:only:1", "g:lib:1")
            .Add("g:tool:1", "g:only:1")
            .Add("g:middle:1", "g:lib:2")
            .Add("g:app:1", "g:middle:1");
        Project
            .Reference("org.apache.flink:flink-core:1", "g:app:1")
            .Add("MavenReference", "g:tool:1", ("Scope", "test"));

        Assert.Equal("flink-core-1 only-1 lib-1 app-1 middle-1", await Project.ClassPathAsync());
        Assert.Equal("lib-1 app-1 middle-1", await Project.BundledAsync());
        Assert.Equal("g:app", (await Project.RestoreJarsAsync())[2]["Via"].Text);
    }

    [Fact]
    public async Task Bundle_beats_the_runtime_and_ExcludeArtifacts_which_leaves_dependencies_in()
    {
        Central
            .Add("g:only:1")
            .Add("org.apache.flink:flink-core:1", "g:only:1")
            .Add("log:api:1", "g:lib:1")
            .Add("log:core:1")
            .Add("g:own:1", "g:its:1")
            .Add("g:its:1");
        Project
            .Set("ExcludeArtifacts", "log:*")
            .AddXml(
                """
                <MavenReference Include="org.apache.flink:flink-core:1;log:core:1" Bundle="true" />
                <MavenReference Include="log:api:1" />
                <MavenReference Include="g:own:1" Bundle="false" />
                """
            );

        Assert.Equal("flink-core-1 only-1 core-1 lib-1", await Project.BundledAsync());
    }

    [Fact]
    public async Task The_users_reference_beats_an_implicit_one_without_a_warning()
    {
        Project.Reference("g:lib:1").Add("MavenReference", "g:lib:2", ("Implicit", "true"));

        Assert.Equal("lib-1", await Project.ClassPathAsync());
        Project.Log.IsSilent();
    }

    [Fact]
    public async Task Of_two_references_to_one_artifact_the_last_wins_with_a_warning()
    {
        Assert.Equal("lib-1", await Project.Reference("g:lib:2", "g:lib:1").ClassPathAsync());
        Project.Log.Has(Problems.DuplicateMavenReference, "app.flinkproj(2)");
    }

    [Fact]
    public async Task Provided_jars_are_fetched_only_for_Java_sources()
    {
        Central.Add("g:api:1", "g:lib:1");
        Assert.Empty(
            await Project.Add("MavenReference", "g:api:1", ("Scope", "provided")).RestoreJarsAsync()
        );

        var jars = await Project.Add("JavaSource", "Udf.java").RestoreJarsAsync();

        Assert.Equal(
            ["ProvidedJar api-1.jar", "ProvidedJar lib-1.jar"],
            jars.Select(jar => $"{jar.Kind} {Path.GetFileName(jar.Include)}")
        );
    }

    [Fact]
    public async Task A_relocated_reference_is_still_direct()
    {
        Central.AddPom(
            "old:lib:pom:2",
            "<distributionManagement><relocation>"
                + "<groupId>g</groupId></relocation></distributionManagement>"
        );

        var jar = Assert.Single(await Project.Reference("old:lib:2").RestoreJarsAsync());

        Assert.Equal(
            ("g/lib/2/lib-2.jar", "true", "old:lib"),
            (jar.RepositoryPath(), jar["Direct"].Text, jar["Via"].Text)
        );
        Project.Log.Has(Problems.RelocatedArtifact, "old:lib:2 has moved to g:lib:2");
    }

    [Theory]
    [InlineData("""Include="lib" """, 2002)]
    [InlineData("""Include="g:lib:1" Version="2" """, 2002)]
    [InlineData("""Include="g:lib" Version=">=1" """, 2002)]
    [InlineData("""Include="g:lib" Version="[1,2" """, 2002)]
    [InlineData("""Include="g:lib" Version="../1" """, 2002)]
    [InlineData("""Include="g:lib:1" Exclusions="a:b:c" """, 2002)]
    [InlineData("""Include="g:lib" """, 2003)]
    [InlineData("""Include="g:lib:[4,)" """, 2004)]
    [InlineData("""Include="g:lib:9" """, 2001)]
    [InlineData("""Include="g:lib:9" Type="pom" """, 2001)]
    [InlineData("""Include="g:lib:1" Scope="system" """, 1003)]
    [InlineData("""Include="g:lib:1" Scope="provided" Bundle="true" """, 1003)]
    public async Task A_faulty_reference_is_an_error_at_its_line(string attributes, int number)
    {
        Project.AddXml($"<MavenReference {attributes}/>");

        var diagnostic = await Expect.ThrowsAsync(
            Problems.All().Single(problem => problem.Number == number),
            Project.RestoreJarsAsync
        );

        Assert.Equal(new(Project.File, 2), diagnostic.Location);
        Assert.Empty(Project.Log.Reported);
    }

    [Fact]
    public async Task What_can_have_no_effect_is_warned_of()
    {
        Project.AddXml(
            """<MavenReference Include="g:lib:1" Exclusions="g:x-*" />"""
                + """<MavenReference Include="g:lib:2" Type="zip" />"""
        );

        Assert.Equal("lib-1", await Project.ClassPathAsync());
        Project.Log.Has(Problems.IdleExclusion, "g:x-*");
        Project.Log.Has(Problems.NotAJar, "zip");
    }

    [Fact]
    public async Task An_artifact_that_AWS_misnames_gets_its_right_name() =>
        await Expect.ThrowsAsync(
            Problems.MissingArtifact,
            Project
                .Reference("org.apache.flink:flink-connector-aws-firehose:5.0.0-1.20")
                .RestoreJarsAsync,
            "write flink-connector-aws-kinesis-firehose"
        );

    [Fact]
    public async Task A_missing_jar_is_reported_with_the_way_to_it_and_the_repositories_tried()
    {
        Central.Add("g:app:1", "g:middle:1").Add("g:middle:1", "g:gone:1");
        Project
            .Reference("g:lib:1", "g:app:1")
            .Add("MavenRepository", "team", ("Url", "no such folder"));

        var diagnostic = await Expect.ThrowsAsync(
            Problems.MissingArtifact,
            Project.RestoreJarsAsync,
            "g:app:1 -> g:middle:1 -> g:gone:1",
            $"central ({Central.Folder})",
            "no such folder, which does not exist"
        );

        Assert.Equal(3, diagnostic.Location!.Line);
    }

    [Fact]
    public async Task Ranges_that_share_no_version_are_reported_with_who_asks_for_each()
    {
        Central.Add("g:a:1", "g:lib:[1,2)").Add("g:b:1", "g:lib:[2,)");

        await Expect.ThrowsAsync(
            Problems.MavenVersionConflict,
            Project.Reference("g:a:1", "g:b:1").RestoreJarsAsync,
            "[1,2) from g:a:1",
            "[2,) from g:b:1"
        );
        Assert.Equal(
            "a-1 lib-3 b-1",
            await Project.Add("MavenVersion", "g:lib:3").ClassPathAsync()
        );
    }

    [Fact]
    public async Task A_corrupt_jar_is_an_error_and_is_not_locked()
    {
        Central.AddJar("g:bad:1", [.. "not a zip"u8]);

        Assert.Equal(
            2,
            (
                await Expect.ThrowsAsync(
                    Problems.CorruptArchive,
                    Project.Reference("g:bad:1").RestoreJarsAsync,
                    "bad-1.jar"
                )
            )
                .Location!
                .Line
        );
        Assert.False(File.Exists(Project.Root["app/flink.lock.json"]));
    }

    [Fact]
    public async Task Coordinates_can_be_resolved_apart_from_the_projects_references()
    {
        Central.Add("g:tool:1", "g:lib:2 runtime", "g:junit:1 test");
        using var maven = new MavenSession(Project.Reference("g:lib:1").Context());

        var jars = await maven.FetchClassPathAsync(
            [Artifact.Parse("g:tool:1")],
            new(Project.File),
            CurrentTest.Cancellation
        );

        Assert.Equal(
            [Central.PathOf("g:tool:1"), Central.PathOf("g:lib:2")],
            jars.Select(jar => jar.Path)
        );
    }
}
