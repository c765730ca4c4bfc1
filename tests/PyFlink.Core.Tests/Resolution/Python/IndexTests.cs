using System.Text;
using PyFlink.Core.Resolution.Python.Indexes;
using PyFlink.Core.Resolution.Python.Inputs;

namespace PyFlink.Core.Tests.Resolution.Python;

public sealed class IndexTests : IDisposable
{
    /// <summary>a 2.0 has to be read and then rejected.</summary>
    private static readonly TestWheel[] Wheels =
    [
        new TestWheel("a", "1.0+cpu").Requires("b"),
        new TestWheel("a", "2.0").Requires("b>=2"),
        new("b"),
    ];

    private readonly PythonProject _python = new PythonProject().Require("a");

    public void Dispose() => _python.Dispose();

    [Theory]
    [InlineData(true, true, true, false, "/files/a-2.0-py3-none-any.whl.metadata")]
    [InlineData(false, true, true, true, "/files/a-2.0-py3-none-any.whl.metadata")]
    [InlineData(true, false, false, true, "/files/a-2.0-py3-none-any.whl (range)")]
    [InlineData(false, true, false, true, "/files/a-2.0-py3-none-any.whl (range)")]
    [InlineData(false, false, false, false, "/files/a-2.0-py3-none-any.whl")]
    public async Task Metadata_is_read_in_the_cheapest_way_that_works(
        bool json,
        bool promises,
        bool serves,
        bool ranges,
        string last
    )
    {
        await using var index = await new TestIndex(Wheels)
        {
            Json = json,
            PromisesMetadata = promises,
            ServesMetadata = serves,
            ServesRanges = ranges,
        }.StartAsync();
        Assert.Equal(
            "a 1.0+cpu, b 1.0",
            await _python.Set("PythonIndexUrl", index.Url).VersionsAsync()
        );
        Assert.Equal(last, index.Requests.Last(path => path.Contains("a-2.0")));
        Assert.Equal(index.Requests.Distinct(), index.Requests);

        index.ForgetRequests();
        Assert.Equal(
            "a 1.0+cpu, b 1.0",
            await _python
                .Set("FlinkOffline", true)
                .Set("RestoreForceEvaluate", true)
                .VersionsAsync()
        );
        Assert.Empty(index.Requests);
    }

    [Fact]
    public async Task Ranges_reach_a_directory_that_is_larger_than_the_first_request()
    {
        var large = Enumerable
            .Range(0, 1_500)
            .Aggregate(Wheels[1], (wheel, n) =>
                wheel.WithFile($"a/some/rather/deep/folder/module_{n}.py")
            );
        await using var index = await new TestIndex(Wheels[0], large, Wheels[2])
        {
            ServesRanges = true,
        }.StartAsync();
        Assert.Equal(
            "a 1.0+cpu, b 1.0",
            await _python.Set("PythonIndexUrl", index.Url).VersionsAsync()
        );
        Assert.DoesNotContain("/files/a-2.0-py3-none-any.whl", index.Requests);
        Assert.InRange(index.Requests.Count(path => path.Contains("a-2.0")), 2, 4);
    }

    [Fact]
    public async Task The_first_index_that_has_a_name_owns_it()
    {
        await using var own = await new TestIndex(new TestWheel("a").Requires("b")).StartAsync();
        await using var other = await new TestIndex(new("a", "99"), new("b")).StartAsync();
        Assert.Equal(
            "a 1.0, b 1.0",
            await _python
                .Set("PythonIndexUrl", own.Url)
                .Set("PythonExtraIndexUrls", other.Url)
                .VersionsAsync()
        );
        Assert.DoesNotContain("/simple/a/", other.Requests);
    }

    [Fact]
    public void PyPI_and_the_mirror_that_stands_for_it_are_asked_last()
    {
        string[] Hosts() =>
            [
                .. PackageSources
                    .Read(_python.Project.Context(), new PipOptions())
                    .Indexes.Select(url => url.Host),
            ];
        _python.Project.Variables.Remove("PIP_NO_INDEX");
        _python.Project.Variables["PIP_EXTRA_INDEX_URL"] = "https://team.invalid/simple";
        Assert.Equal(["team.invalid", "pypi.org"], Hosts());

        _python.Set("PythonExtraIndexUrls", "https://own.invalid/simple").Project.Variables[
            "PIP_INDEX_URL"
        ] = "https://mirror.invalid/simple";
        Assert.Equal(["own.invalid", "mirror.invalid"], Hosts());
        _python.Set("PythonNoIndex", "TRUE");
        Assert.Empty(Hosts());
    }

    [Fact]
    public async Task A_wheelhouse_adds_to_the_index_and_wins_a_tie()
    {
        await using var index = await new TestIndex(new("a", "2.0"), new("b")).StartAsync();
        var wheels = await _python
            .Offer(new("a"), new("b"))
            .Set("PythonIndexUrl", index.Url)
            .Require("a", "b")
            .RestoreAsync();
        Assert.Equal(
            ("2.0", _python.Wheelhouse),
            (wheels[0]["Version"].Text, Path.GetDirectoryName(wheels[1].Include))
        );
    }

    [Theory]
    [InlineData("url")]
    [InlineData("variable")]
    [InlineData("netrc")]
    public async Task Credentials_reach_the_index_and_nothing_else(string way)
    {
        await using var index = await new TestIndex(Wheels)
        {
            Login = "me:s3cret",
            ServesRanges = true,
        }.StartAsync();
        _python.Project.Variables["TOKEN"] = "s3cret";
        _python.Project.Root.Write(
            "home/.netrc",
            way == "netrc" ? "machine 127.0.0.1 login me password s3cret" : ""
        );
        var url = index.Url.Replace(
            "://",
            way switch
            {
                "url" => "://me:s3cret@",
                "variable" => "://me:${TOKEN}@",
                _ => "://",
            }
        );
        Assert.Equal("a 1.0+cpu, b 1.0", await _python.Require($"-i {url}", "a").VersionsAsync());
        Assert.DoesNotContain(
            "s3cret",
            (
                await _python
                    .Require($"-i {url}", "missing")
                    .FailsAsync(Problems.PackageNotFound, index.Url)
            ).ToString()
        );

        var written = Directory
            .GetFiles(_python.Project.Root.Path, "*", SearchOption.AllDirectories)
            .Where(path => Path.GetFileName(path) is not (".netrc" or "requirements.txt"));
        Assert.All(written, path => Assert.DoesNotContain("s3cret", File.ReadAllText(path)));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_yanked_version_is_used_only_when_pinned_and_then_with_its_reason(bool json)
    {
        await using var index = await new TestIndex(new("a"), new("a", "2.0"))
        {
            Json = json,
            YankedVersions = { "2.0" },
        }.StartAsync();
        Assert.Equal("a 1.0", await _python.Set("PythonIndexUrl", index.Url).VersionsAsync());
        Assert.Equal("a 2.0", await _python.Require("a==2").VersionsAsync());
        _python.Log.Has(Problems.YankedVersion, "broken & bad");
    }

    [Fact]
    public async Task The_configuration_of_pip_is_followed_and_its_missing_folders_are_passed_over()
    {
        await using var index = await new TestIndex(new TestWheel("a").Requires("b")).StartAsync();
        new TestWheel("b").WriteTo(_python.Project.Root["home/wheels"]);
        _python.Project.Variables.Remove("PIP_NO_INDEX");
        _python.Project.Variables["PIP_INDEX_URL"] = index.Url;
        _python.Project.Variables["PIP_CONFIG_FILE"] = _python.Project.Root.Write(
            "pip.conf",
            "[global]\r\nindex-url = ./beaten\r\nextra-index-url =\r\nfind-links = beaten\r\n"
                + "[install]\r\nFind_Links =\r\n  ./gone\r\n# comment\r\n  ~/wheels\r\n"
        );
        Assert.Equal("a 1.0, b 1.0", await _python.VersionsAsync());
    }

    [Fact]
    public void Only_a_trusted_host_may_use_plain_HTTP()
    {
        var sources = new PackageSources([], [], ["Plain.invalid", "port.invalid:8080"]);
        string[] hosts = ["plain.invalid:81", "port.invalid:8080", "port.invalid", "other.invalid"];
        Assert.Equal(
            [true, true, false, false],
            hosts.Select(host => sources.Download(new($"http://{host}/a"), null).AllowInsecure)
        );
    }

    [Fact]
    public void A_page_cannot_point_at_local_files_or_name_a_path()
    {
        var page = """
            {"files": [{"filename": "a-1.zip", "url": "file:///a-1.zip"},
              {"filename": "../a-2.zip", "url": "a-2.zip"},
              7, {"filename": "a-3.zip", "url": "x"}]}
            """;
        Assert.Equal(
            "a-3.zip",
            Assert
                .Single(
                    IndexPage.Parse(
                        Encoding.UTF8.GetBytes(page),
                        null,
                        new("https://index.invalid/a/"),
                        null
                    )
                )
                .FileName
        );
    }

    [Theory]
    [InlineData("{\"files\": [")]
    [InlineData("{\"error\": \"log in\"}")]
    [InlineData("<meta name='pypi:repository-version' content='2.0'>")]
    public void A_page_that_is_not_understood_is_reported(string page) =>
        Expect.Throws(Problems.InvalidIndexPage, () =>
            IndexPage.Parse(
                Encoding.UTF8.GetBytes(page),
                null,
                new("https://index.invalid/a/"),
                null
            )
        );

    [Fact]
    public async Task Metadata_can_rule_out_a_version_that_its_name_allows()
    {
        _python.Offer(
            new("a"),
            new TestWheel("a", "2.0").WithHeader("Requires-Python", ">=3.13"),
            new TestWheel("a", "3.0").Requires("b; nonsense")
        );
        File.Move(
            new TestWheel("a", "5.0").WriteTo(_python.Wheelhouse),
            Path.Combine(_python.Wheelhouse, "a-4.0-py3-none-any.whl")
        );
        Assert.Equal("a 1.0", await _python.VersionsAsync());
        _python.Log.Has(
            Problems.NewerVersionLacksWheel,
            "a 4.0 is not valid: its metadata says a 5.0"
        );
        await _python.Require("a==3").FailsAsync(Problems.InvalidWheel, "'b; nonsense'");
    }

    [Fact]
    public async Task The_highest_build_of_a_version_wins() =>
        Assert.Equal(
            ["a-1.0-10-py3-none-any.whl"],
            await _python
                .Offer(
                    new("a"),
                    new("a", "1.0", "9z-py3-none-any"),
                    new("a", "1.0", "10-py3-none-any")
                )
                .FilesAsync()
        );
}
