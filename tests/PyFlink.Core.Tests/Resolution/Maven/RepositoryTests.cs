using System.Text;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Resolution.Maven;
using PyFlink.Core.Resolution.Maven.Repositories;
using static PyFlink.Testing.TestMavenRepository;

namespace PyFlink.Core.Tests.Resolution.Maven;

public class RepositoryTests : JarFixture
{
    private static readonly string Basic = Credentials.BasicHeader("me", "s3cret");

    private readonly TestMavenRepository _other;

    public RepositoryTests() =>
        _other = new TestMavenRepository(Project.Root["other é%20#"]).Add("g:lib:1");

    private string OtherUrl => Address.OfPath(_other.Folder).AbsoluteUri;

    [Theory]
    [InlineData("*", "https://repo.example/", true)]
    [InlineData("team", "https://repo.example/", true)]
    [InlineData("*,!team", "https://repo.example/", false)]
    [InlineData("a,team", "https://repo.example/", true)]
    [InlineData("a, team", "https://repo.example/", false)]
    [InlineData("external:*", "https://repo.example/", true)]
    [InlineData("external:*", "http://localhost/", false)]
    [InlineData("external:*", "file:///repo", false)]
    [InlineData("external:http:*", "http://repo.example/", true)]
    [InlineData("external:http:*", "https://repo.example/", false)]
    public void A_mirror_covers_what_Mavens_patterns_say(string patterns, string url, bool covers)
    {
        WriteSettings($"<mirrors><mirror><mirrorOf>{patterns}</mirrorOf></mirror></mirrors>");

        Assert.Equal(
            covers,
            new MavenSettings(Project.Context(), new("11", "amd64")).MirrorOf("team", new(url))
                is not null
        );
    }

    [Fact]
    public async Task A_mirror_that_names_the_repository_comes_first_and_gets_its_credentials()
    {
        await using var server = await ServeAsync(_other, "Authorization", Basic);
        Project.Variables["TOKEN"] = "s3cret";
        var settings = $$"""
            <settings><mirrors>
              <mirror><id>all</id><mirrorOf>*</mirrorOf><url>absent</url></mirror>
              <mirror><id>nexus</id><mirrorOf>central</mirrorOf><url>{{server.Url}}</url></mirror>
            </mirrors><servers><server><id>nexus</id><username>me</username>
            <password>${env.TOKEN}</password></server></servers></settings>
            """;
        Project
            .Set("MavenSettingsFile", @"ci\settings.xml")
            .Write(
                "ci/settings.xml",
                [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(settings)]
            );

        Assert.Equal("lib-1", await Project.Reference("g:lib:1").ClassPathAsync());
        Assert.All(new[] { "s3cret", "nexus", "127.0.0.1", Project.Root.Path }, secret =>
            Assert.DoesNotContain(secret, LockText, StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task A_servers_headers_go_to_the_repository_of_an_active_profile()
    {
        await using var server = await ServeAsync(_other, "Private-Token", "t0ken");
        WriteSettings(
            $$"""
            <servers><server><id>team</id><configuration><httpHeaders>
              <property><name>Private-Token</name><value>t0ken</value></property>
            </httpHeaders></configuration></server></servers>
            <profiles>
              <profile><id>on</id><properties><at>{{server.Url}}</at></properties>{{Repositories(
                "team",
                "${at}"
            )}}</profile>
              <profile><id>off</id>{{Repositories("team", "absent")}}</profile>
            </profiles>
            <activeProfiles><activeProfile>on</activeProfile></activeProfiles>
            """
        );

        Assert.Equal("lib-1", await Project.Reference("g:lib:1").ClassPathAsync());
    }

    [Fact]
    public async Task A_POM_that_reuses_a_servers_id_gets_no_credentials()
    {
        await using var server = await LoopbackServer.ServeFolderAsync(_other.Folder);
        WriteSettings(
            "<servers><server><id>team</id><username>me</username>"
                + "<password>s3cret</password></server></servers>"
        );
        Central.AddPom(
            "g:app:1",
            Repositories("team", server.Url.AbsoluteUri) + Dependencies("g:lib:1")
        );

        Assert.Equal("app-1 lib-1", await Project.Reference("g:app:1").ClassPathAsync());
        Assert.DoesNotContain(server.Requests, request =>
            request.Headers.ContainsKey("Authorization")
        );
    }

    [Fact]
    public async Task A_password_that_mvn_encrypted_is_read()
    {
        await using var server = await ServeAsync(_other, "Authorization", Basic);
        async Task<string> EncryptAsync(params string[] arguments) =>
            (
                await Judges.RunAsync(
                    "mvn",
                    [
                        "-B",
                        $"-Dsettings.security={Project.Root["home/.m2/settings-security.xml"]}",
                        .. arguments,
                    ]
                )
            ).Split('{', '}')[1];
        var security = Project.Root.Write(
            "home/.m2/settings-security.xml",
            $"<settingsSecurity><master>{{{await EncryptAsync("-emp", "master")}}}</master>"
                + "</settingsSecurity>"
        );
        var password = $"<password>new {{{await EncryptAsync("-ep", "s3cret")}}}</password>";
        WriteSettings(
            $"<servers><server><id>central</id><username>me</username>{password}</server></servers>"
        );
        UseCentral(server.Url);

        Assert.Equal("lib-1", await Project.Reference("g:lib:1").ClassPathAsync());
        File.Delete(security);
        await Expect.ThrowsAsync(
            Problems.InvalidMavenSettings,
            Project.Reference("g:more:1").RestoreJarsAsync,
            "master password"
        );
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("<active>false</active>", false)]
    [InlineData("<nonProxyHosts>*.example|127.*</nonProxyHosts>", false)]
    public async Task A_proxy_in_the_settings_is_used_unless_it_is_off_or_bypassed(
        string more,
        bool isUsed
    )
    {
        await using var server = await LoopbackServer.ServeFolderAsync(_other.Folder);
        await using var proxy = await LoopbackServer.ServeFolderAsync(_other.Folder);
        WriteSettings(
            "<proxies><proxy><host>127.0.0.1</host>"
                + $"<port>{proxy.Url.Port}</port>{more}</proxy></proxies>"
        );
        UseCentral(server.Url);

        Assert.Equal("lib-1", await Project.Reference("g:lib:1").ClassPathAsync());
        Assert.Equal((isUsed, !isUsed), (!proxy.Requests.IsEmpty, !server.Requests.IsEmpty));
    }

    [Fact]
    public async Task Plain_HTTP_is_refused_until_it_is_asked_for_and_skipped_when_a_POM_names_it()
    {
        // The loopback proxy answers for the host, which is never looked up.
        await using var proxy = await LoopbackServer.ServeFolderAsync(_other.Folder);
        WriteSettings(
            $"<proxies><proxy><host>127.0.0.1</host><port>{proxy.Url.Port}</port></proxy></proxies>"
        );
        Central.AddPom(
            "g:app:1",
            Repositories("old", "http://repository.invalid/") + Dependencies("g:lib:1")
        );

        await Expect.ThrowsAsync(
            Problems.MissingArtifact,
            Project.Reference("g:app:1").RestoreJarsAsync,
            "old (http://repository.invalid/",
            "plain HTTP"
        );
        Project.Add("MavenRepository", "team", ("Url", "http://repository.invalid/"));
        await Expect.ThrowsAsync(Problems.MavenDownloads.InsecureAddress, Project.RestoreJarsAsync);
        Assert.Empty(proxy.Requests);

        Project.Items[^1] = Project.Items[^1].With("AllowInsecureConnections", "true");
        Assert.Equal("app-1 lib-1", await Project.ClassPathAsync());
    }

    [Fact]
    public async Task A_POMs_repository_serves_only_what_is_below_it()
    {
        Central.AddPom("g:app:1", Repositories("other", OtherUrl) + Dependencies("g:lib:1"));
        _other.Add("g:stranger:1");

        Assert.Equal("app-1 lib-1", await Project.Reference("g:app:1").ClassPathAsync());
        Project.DeleteObj();
        Assert.Equal(
            "app-1 lib-1",
            await Project.Set("RestoreLockedMode", "true").ClassPathAsync()
        );
        await Expect.ThrowsAsync(
            Problems.MissingArtifact,
            Project.Set("RestoreLockedMode", "false").Reference("g:stranger:1").RestoreJarsAsync,
            "g:stranger:1"
        );
    }

    [Theory]
    [InlineData(403, true)]
    [InlineData(429, false)]
    [InlineData(503, false)]
    public async Task The_next_repository_is_tried_after_a_refusal_but_not_after_a_failure(
        int status,
        bool goesOn
    )
    {
        await using var server = await LoopbackServer.StartAsync(context =>
        {
            (context.Response.StatusCode, context.Response.Headers.RetryAfter) = (status, "3600");
            return Task.CompletedTask;
        });
        UseCentral(server.Url);
        Project.Add("MavenRepository", "other", ("Url", _other.Folder)).Reference("g:lib:1");

        if (goesOn)
        {
            Assert.Equal("lib-1", await Project.ClassPathAsync());
            Project.Reference("g:nowhere:1");
        }

        var faults = Problems.MavenDownloads;
        await Expect.ThrowsAsync(
            status switch
            {
                403 => faults.Unauthorized,
                429 => faults.Throttled,
                _ => faults.Unreachable,
            },
            Project.RestoreJarsAsync,
            $"{status}"
        );
    }

    [Fact]
    public async Task A_password_in_a_URL_is_not_shown()
    {
        await using var server = await ServeAsync(_other, "Authorization", Basic);
        UseCentral(new UriBuilder(server.Url) { UserName = "me", Password = "s3cret" }.Uri);

        var diagnostic = await Expect.ThrowsAsync(
            Problems.MissingArtifact,
            Project.Reference("g:gone:1").RestoreJarsAsync,
            server.Url.AbsoluteUri
        );

        Assert.DoesNotContain("s3cret", diagnostic.Text, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Mavens_own_cache_saves_downloads_unless_its_file_is_damaged()
    {
        await using var server = await LoopbackServer.ServeFolderAsync(
            _other.Add("g:torn:1").Folder
        );
        var local = new TestMavenRepository(Project.Root["home/.m2/repository"])
            .Add("g:lib:1")
            .AddJar("g:torn:1", [1, 2, 3]);
        var before = Directory.GetFileSystemEntries(local.Folder, "*", SearchOption.AllDirectories);
        UseCentral(server.Url);

        Assert.Equal(
            "lib-1 torn-1",
            await Project.Reference("g:lib:1", "g:torn:1").ClassPathAsync()
        );
        Assert.All(server.Requests, request =>
            Assert.StartsWith("/g/torn/1/torn-1.jar", request.Path, StringComparison.Ordinal)
        );
        Assert.Equal(
            before,
            Directory.GetFileSystemEntries(local.Folder, "*", SearchOption.AllDirectories)
        );
    }

    [Fact]
    public async Task The_POMs_of_a_level_are_fetched_at_once_and_so_are_the_jars()
    {
        var libraries = Enumerable.Range(0, 8).Select(i => $"g:lib{i}:1").ToArray();
        Array.ForEach(libraries, library => Central.Add(library));
        Central.Add("g:a:1", libraries[..4]).Add("g:b:1", libraries[4..]);
        var (poms, jars) = (new Meeting(libraries.Length), new Meeting(libraries.Length));
        await using var server = await LoopbackServer.StartAsync(async context =>
        {
            // No answer is given until all eight are asked for, so fetching them in turn would time
            // out.
            await (
                context.Request.Path.Value!.Split('.') switch
                {
                    [var name, var kind] when name.Contains("lib", StringComparison.Ordinal) => (
                        kind == "pom" ? poms : jars
                    ).JoinAsync(context.RequestAborted),
                    _ => Task.CompletedTask,
                }
            );
            await LoopbackServer.Files(Central.Folder)(context);
        });
        UseCentral(server.Url);

        Assert.Equal(10, (await Project.Reference("g:a:1", "g:b:1").RestoreJarsAsync()).Count);
        Assert.Distinct(server.Requests.Select(request => request.Path));
    }

    [Fact]
    public async Task Faulty_settings_are_reported_at_their_line()
    {
        Project.Reference("g:lib:1").Set("MavenSettingsFile", "settings.xml");
        await Expect.ThrowsAsync(Problems.MissingFile, Project.RestoreJarsAsync, "settings.xml");

        var path = Project.Write("settings.xml", "<settings>\n<mirrors>\n</settings>");
        Assert.Equal(
            new(path, 3),
            (await Expect.ThrowsAsync(Problems.UnreadableFile, Project.RestoreJarsAsync)).Location
        );

        Project.Write(
            "settings.xml",
            "<settings><mirrors>\n<mirror><id>m</id><mirrorOf>*</mirrorOf>"
                + "<url>${env.UNSET}</url></mirror></mirrors></settings>"
        );
        Assert.Equal(
            new(path, 2, 1),
            (
                await Expect.ThrowsAsync(
                    Problems.InvalidSetting,
                    Project.RestoreJarsAsync,
                    "no valid URL"
                )
            ).Location
        );
    }

    [Fact]
    public void Any_settings_are_usable_or_a_coded_error() =>
        Fuzz.Text(
            [
                """
                <settings><localRepository>${user.home}/r</localRepository>
                <mirrors><mirror><id>m</id><mirrorOf>external:*,!x</mirrorOf>
                <url>https://mirror.example/a b</url></mirror></mirrors>
                <servers><server><id>m</id><username>u</username>
                <password>{COQLCE6DU6GtcS5P=}</password></server></servers>
                <proxies><proxy><host>proxy.example</host><port>80</port>
                <username>u</username><nonProxyHosts>*.x|y</nonProxyHosts></proxy></proxies>
                </settings>
                """,
            ],
            text =>
            {
                Project.Root.Write("home/.m2/settings.xml", text);
                var settings = new MavenSettings(Project.Context(), new TargetJvm("11", "amd64"));
                Endpoint
                    .Of(
                        new("team", "https://repo.example/", new(Project.File))
                        {
                            IsConfigured = true,
                        },
                        settings,
                        Project.Root.Path
                    )
                    .Request("a/b.pom");
            },
            quick: 300,
            thorough: 30_000
        );

    private static string Repositories(string id, string url) =>
        $"<repositories><repository><id>{id}</id><url>{url}</url></repository></repositories>";

    private static Task<LoopbackServer> ServeAsync(
        TestMavenRepository repository,
        string header,
        string value
    ) =>
        LoopbackServer.StartAsync(context =>
        {
            context.Response.StatusCode = context.Request.Headers[header] == value ? 200 : 401;
            return context.Response.StatusCode == 200
                ? LoopbackServer.Files(repository.Folder)(context)
                : Task.CompletedTask;
        });

    private sealed class Meeting(int expected)
    {
        private readonly TaskCompletionSource _allHere = new();

        public Task JoinAsync(CancellationToken cancellation)
        {
            if (Interlocked.Decrement(ref expected) == 0)
            {
                _allHere.SetResult();
            }

            return _allHere.Task.WaitAsync(cancellation);
        }
    }
}
