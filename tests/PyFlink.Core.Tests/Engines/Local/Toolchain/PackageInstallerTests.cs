using PyFlink.Core.Engines.Local.Toolchain;
using PyFlink.Core.Foundation.Downloads;

namespace PyFlink.Core.Tests.Engines.Local.Toolchain;

public sealed class PackageInstallerTests : IDisposable
{
    private readonly Workbench _bench = new();

    [Theory]
    [InlineData("uv", true)]
    [InlineData("uv", false)]
    [InlineData("pip", true)]
    public async Task The_first_index_that_has_a_name_owns_it(string installer, bool hasPage)
    {
        var own = _bench.Index("private", new TestWheel("acme-kit").Requires("six"), new("tool"));
        var open = _bench.Index("public", new("acme-kit", "99"), new("six"), new("tool", "99"));
        _bench.Project.Set("PythonIndexUrl", own).Set("PythonExtraIndexUrls", open);
        if (!hasPage)
        {
            File.Delete(Path.Combine(own, "acme-kit", "index.html"));
        }

        if (installer == "uv")
        {
            _bench.WithUv();
        }

        var installed = await InstallAsync("acme-kit", "tool");

        Assert.Equal(["acme_kit-1.0", "six-1.0", "tool-1.0"], installed);
    }

    [Fact]
    public async Task Pip_goes_on_when_an_index_after_the_owner_refuses()
    {
        await using var later = await LoopbackServer.StartAsync(context =>
        {
            context.Response.StatusCode = 403;
            return Task.CompletedTask;
        });
        _bench
            .Project.Set("PythonIndexUrl", _bench.Index("private", new TestWheel("kit")))
            .Set("PythonExtraIndexUrls", later.Url.AbsoluteUri);

        Assert.Equal(["kit-1.0"], await InstallAsync("kit"));
    }

    [Fact]
    public async Task Projects_with_other_indexes_do_not_share_packages()
    {
        _bench.WithUv();
        _bench.Project.Set("PythonIndexUrl", _bench.Index("a", new TestWheel("kit", "99")));
        Assert.Equal(["kit-99"], await InstallAsync("kit"));

        _bench.Project.Set("PythonIndexUrl", _bench.Index("b", new TestWheel("kit")));
        Assert.Equal(["kit-1.0"], await InstallAsync("kit"));
    }

    [Fact]
    public async Task A_password_reaches_the_server_but_no_argument_or_message()
    {
        var folder = _bench.Index("index", new("kit"), new("direct"));
        await using var server = await LoopbackServer.ServeFolderAsync(folder);
        var url = $"http://me:secret@{server.Url.Authority}";
        _bench.Project.Write("requirements.txt", $"--index-url {url}");
        _bench.Project.Add("PythonRequirements", "requirements.txt");
        _bench.Programs.Script(
            "bin/uv",
            $"""
            echo "$@" >> "$NOTES/arguments"; exec '{Workbench.Uv}' "$@"
            """
        );

        var installed = await InstallAsync(
            "kit",
            $"direct @ {url}/direct/direct-1.0-py3-none-any.whl"
        );
        var failure = await Expect.ThrowsAsync(
            Problems.EnvironmentFailed,
            () => InstallAsync($"gone @ {url}/gone-1.0-py3-none-any.whl"),
            "404"
        );

        Assert.Equal(["direct-1.0", "kit-1.0"], installed);
        Assert.Equal(
            Credentials.BasicHeader("me", "secret"),
            server.Requests.Last(request => request.Path == "/kit/").Headers["Authorization"]
        );
        var shown = _bench.Programs.Notes.Read("arguments") + _bench.Transcript + failure;
        Assert.DoesNotContain("secret", shown, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("uv")]
    [InlineData("pip")]
    public async Task Offline_no_server_is_asked_and_a_wheelhouse_serves(string installer)
    {
        var folder = _bench.Index("index", new TestWheel("kit"));
        await using var server = await LoopbackServer.ServeFolderAsync(folder);
        _bench.Project.Set("PythonIndexUrl", server.Url.AbsoluteUri).Set("FlinkOffline", "true");
        _bench.WithWheels(new TestWheel("near"));
        if (installer == "uv")
        {
            _bench.WithUv();
        }

        await Expect.ThrowsAsync(
            Problems.EnvironmentFailed,
            () => InstallAsync("kit"),
            $"{installer} cannot install kit",
            "FlinkOffline is set"
        );

        Assert.Equal(["near-1.0"], await InstallAsync("near"));
        Assert.Empty(server.Requests);
    }

    [Fact]
    public async Task A_wheelhouse_may_be_one_file_and_pips_missing_folder_is_passed_over()
    {
        var wheel = new TestWheel("kit").WriteTo(_bench.Project.Root["single"]);
        _bench.WithUv().Project.Add("PythonWheelhouse", wheel);
        _bench.Project.Variables["PIP_FIND_LINKS"] = _bench.Project.Root["gone"];

        Assert.Equal(["kit-1.0"], await InstallAsync("kit"));
    }

    [Theory]
    [InlineData("x86_64", "fast.py:for the service,fast.so:native,pure.py:pure")]
    [InlineData("arm64", "fast.py:for this machine,pure.py:pure")]
    public async Task Only_wheels_that_do_not_fit_this_machine_are_replaced(
        string processor,
        string files
    )
    {
        var root = _bench.Project.Root;
        root.Write("zip/main.py", "");
        root.Write("zip/dep/pure.py", "pure");
        root.Write("zip/dep/pure-1.0.dist-info/WHEEL", "Tag: py2-none-any\nTag: py3-none-any\n");
        root.Write("zip/dep/fast.py", "for the service");
        root.Write("zip/dep/fast.so", "native");
        root.Write("zip/dep/fast-2.0.dist-info/WHEEL", "Tag: cp311-cp311-manylinux2014_x86_64\r\n");
        root.Write(
            "zip/dep/fast-2.0.dist-info/RECORD",
            "fast.py,,\n\"fast.so\",sha256=x,6\n../main.py,,\n"
        );
        _bench
            .WithUv()
            .WithWheels(
                new TestWheel("fast", "2.0")
                    .WithFile("fast.py", "for this machine")
                    .Requires("gone")
            );
        var python = Python(processor);
        var wheels = new HostWheels(python, new(_bench.Project.Context(), python, _ => { }));

        await wheels.ReplaceUnfitAsync(root["zip/dep"], Cancellation);

        var found = Directory
            .GetFiles(root["zip/dep"], "?*.*")
            .Order(StringComparer.Ordinal)
            .Select(file => $"{Path.GetFileName(file)}:{File.ReadAllText(file)}")
            .Where(text => text[0] != '.');
        Assert.Equal(files, string.Join(',', found));
        Assert.True(File.Exists(root["zip/main.py"]));
    }

    public void Dispose() => _bench.Dispose();

    private static LocalPython Python(string processor = "x86_64") =>
        new(RealEngine.Flink1.Python, new(3, 11, 0), processor, new(2, 36), null);

    private async Task<string[]> InstallAsync(params string[] requirements)
    {
        var context = _bench.Project.Context();
        var installer = new PackageInstaller(context, Python(), _bench.Said.Enqueue);
        var folder = await installer.FolderWithAsync(requirements, [], Cancellation);
        var names = Directory
            .GetDirectories(folder, "*.dist-info")
            .Select(info => Path.GetFileNameWithoutExtension(info));
        return [.. names.Order(StringComparer.Ordinal)];
    }
}
