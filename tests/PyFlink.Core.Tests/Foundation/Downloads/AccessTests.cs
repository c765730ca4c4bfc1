using Microsoft.AspNetCore.Http;
using PyFlink.Core.Foundation.Downloads;

namespace PyFlink.Core.Tests.Foundation.Downloads;

public sealed class AccessTests : DownloadFixture
{
    private const string Password = "s3cr@t word";

    private static readonly string Header = Credentials.BasicHeader("me", Password);

    [Theory]
    [InlineData("given")]
    [InlineData("url")]
    [InlineData("netrc")]
    public async Task A_password_is_sent_and_never_stored(string source)
    {
        await using var server = await StartAsync(Guarded);
        var download = JarAt(server);
        await Expect.ThrowsAsync(
            Codes.Unauthorized,
            () => FetchAsync(download),
            "401",
            "settings.xml"
        );

        Project.Root.Write(
            source == "netrc" ? "home/.netrc" : "unread",
            $"# mine\nmachine 127.0.0.1\n  login me password \"{Password}\"\n"
        );
        await ExpectJarAsync(
            source switch
            {
                "given" => download with
                {
                    Credentials = Credentials.Basic(server.Url, "me", Password),
                },
                "url" => new(WithUser(download.Url, Password)),
                _ => download,
            }
        );
        Assert.All(
            Directory.GetFiles(Project.Root["cache"], "*", SearchOption.AllDirectories),
            file => Assert.DoesNotContain("s3cr", File.ReadAllText(file))
        );
    }

    [Fact]
    public async Task A_wrong_password_is_not_shown()
    {
        await using var server = await StartAsync(Guarded);

        var refusal = await Expect.ThrowsAsync(
            Codes.Unauthorized,
            () => FetchAsync(new(WithUser(new(server.Url, "a.jar?token=hunter3"), "hunter2"))),
            "expired"
        );
        Assert.DoesNotContain("hunter", refusal.Text);
    }

    [Fact]
    public async Task Credentials_do_not_follow_a_redirect_to_another_server()
    {
        await using var storage = await StartAsync(Serve(Jar));
        await using var server = await StartAsync(
            Answer(302, "Location", new Uri(storage.Url, "blob").AbsoluteUri)
        );
        var credentials = new Credentials(
            server.Url,
            new Dictionary<string, string> { ["Authorization"] = Header, ["Private-Token"] = "t" }
        );

        await ExpectJarAsync(JarAt(server) with { Credentials = credentials });

        Assert.Equal("t", server.Requests.Single().Headers["Private-Token"]);
        Assert.Equal(
            ["Accept", "Host", "User-Agent"],
            storage.Requests.Single().Headers.Keys.Order()
        );
        Assert.StartsWith("PyFlink.Sdk/", storage.Requests.Single().Headers["User-Agent"]);
    }

    [Fact]
    public async Task A_redirect_cannot_reach_a_local_file()
    {
        await using var server = await StartAsync(
            Answer(302, "Location", Address.OfPath(Project.Write("local.jar", Jar)).AbsoluteUri)
        );

        await Expect.ThrowsAsync(Codes.InsecureAddress, () => FetchAsync(JarAt(server)), "'file'");
    }

    // The proxy is on loopback, so nothing ever looks the made-up host up.
    [Fact]
    public async Task Plain_http_is_refused_until_asked_for_and_then_goes_through_the_proxy()
    {
        await using var proxy = await StartAsync(context =>
            (
                context.Request.Headers.ProxyAuthorization == Header
                    ? Serve(Jar)
                    : Answer(407, "Proxy-Authenticate", "Basic realm=\"office\"")
            )(context)
        );
        var download = new Download(new("http://repository.invalid/a.jar"));
        Project.Variables["HTTP_PROXY"] = proxy.Url.AbsoluteUri;

        await Expect.ThrowsAsync(
            Codes.InsecureAddress,
            () => FetchAsync(download),
            "FlinkAllowInsecureConnections"
        );
        Assert.Empty(proxy.Requests);

        Project.Set("FlinkAllowInsecureConnections", "true");
        await Expect.ThrowsAsync(Codes.Unauthorized, () => FetchAsync(download), "407");
        await ExpectJarAsync(download with { Proxy = WithUser(proxy.Url, Password) });
    }

    [Theory]
    [InlineData("other.test, 127.0.0.1", 0)]
    [InlineData("127.0.0.0/8", 0)]
    [InlineData("*", 0)]
    [InlineData("other.test", 1)]
    public async Task No_proxy_names_the_hosts_that_go_direct(string noProxy, int proxied)
    {
        await using var proxy = await StartAsync(Serve(Jar));
        await using var server = await StartAsync(Serve(Jar));
        (Project.Variables["http_proxy"], Project.Variables["NO_PROXY"]) = (
            proxy.Url.Authority,
            noProxy
        );

        await ExpectJarAsync(JarAt(server));

        Assert.Equal((proxied, 1 - proxied), (proxy.Requests.Count, server.Requests.Count));
    }

    private static Task Guarded(HttpContext context) =>
        (context.Request.Headers.Authorization == Header ? Serve(Jar) : Answer(401))(context);

    private static Uri WithUser(Uri url, string password) =>
        new UriBuilder(url) { UserName = "me", Password = Uri.EscapeDataString(password) }.Uri;
}
