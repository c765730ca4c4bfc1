using System.Globalization;
using System.Text;

namespace PyFlink.Core.Tests.Resolution.Python;

public sealed class RequirementsTests : IDisposable
{
    private static readonly TestWheel A = new TestWheel("a")
        .Requires("idna")
        .WithExtra("More_Stuff", "c");

    private readonly PythonProject _python = new(
        A,
        new("idna"),
        new("idna", "2.0"),
        new("idna", "3.0rc1"),
        new("c")
    );

    public void Dispose() => _python.Dispose();

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    [InlineData("latin1")]
    public async Task A_file_reads_the_same_in_any_encoding_and_locale(string name)
    {
        CultureInfo.CurrentCulture = new("tr-TR");
        var encoding = Encoding.GetEncoding(name);
        var text =
            "# café \\\r\nA [ more.stuff ] \\  \r\n  >= 1  # why\r\n"
            + "\r\n\tIDNA<2 ; os_name != \"nt\"  \r\nx; os_name=='nt'";
        _python
            .Require()
            .Project.Write("requirements.txt", [.. encoding.Preamble, .. encoding.GetBytes(text)]);
        var wheels = await _python.RestoreAsync();
        Assert.Equal(
            ["a 1.0 2 true", "c 1.0 2 false", "idna 1.0 5 true"],
            wheels.Select(wheel =>
                $"{wheel["Name"].Text} {wheel["Version"].Text} "
                + $"{wheel.Location.Line} {wheel["Direct"].Text}"
            )
        );
    }

    [Fact]
    public async Task Included_files_are_found_beside_the_file_that_names_them()
    {
        _python.Project.Write("base files/base.txt", "a\n--constraint=pins.txt\n-f wheels");
        _python.Project.Write("base files/pins.txt", "idna<2\nunused==9");
        new TestWheel("a", "2.0")
            .Requires("idna")
            .WriteTo(_python.Project.Root["app/base files/wheels"]);
        Assert.Equal(
            "a 2.0, idna 1.0",
            await _python
                .Require("-r \"base files\\base.txt\"", "--prefer-bin --use-feature=x")
                .VersionsAsync()
        );

        _python.Project.Write("base files/pins.txt", "idna>2.1,<2.2");
        await _python.FailsAsync(
            Problems.PackageConflict,
            "a constraint allows only idna>2.1,<2.2 (pins.txt, line 1)"
        );
    }

    [Fact]
    public async Task A_file_may_be_included_by_its_URL()
    {
        _python.Project.Root.Write("served/pins.txt", "idna==1.0");
        await using var server = await LoopbackServer.ServeFolderAsync(
            _python.Project.Root["served"]
        );
        Assert.Equal(
            "a 1.0, idna 1.0",
            await _python.Require($"-c {server.Url}pins.txt", "a").VersionsAsync()
        );
    }

    [Fact]
    public async Task A_cycle_or_a_very_deep_nest_of_files_is_refused()
    {
        await _python
            .Require("-rrequirements.txt")
            .FailsAsync(Problems.InvalidRequirement, "requirements.txt -> requirements.txt");
        Enumerable
            .Range(0, 40)
            .ToList()
            .ForEach(n => _python.Project.Write($"{n}.txt", $"-r {n + 1}.txt"));
        await _python.Require("-r 0.txt").FailsAsync(Problems.LimitExceeded, "32");
    }

    [Fact]
    public async Task A_changed_variable_is_noticed()
    {
        _python.Require("idna==${VERSION}").Project.Variables["VERSION"] = "1.0";
        Assert.Equal(
            ["idna 1.0", "idna 1.0"],
            [await _python.VersionsAsync(), await _python.VersionsAsync()]
        );
        _python.Project.Variables["VERSION"] = "2.0";
        Assert.Equal("idna 2.0", await _python.VersionsAsync());
    }

    [Theory]
    [InlineData("a=1.0", "PYFL3001", "'=1.0' is not a comparison")]
    [InlineData("--indx-url x", "PYFL3001", "Did you mean --index-url?")]
    [InlineData("a --hash=md5:00", "PYFL3001", "sha256:")]
    [InlineData("-r", "PYFL3001", "no value")]
    [InlineData("-r gone.txt", "PYFL1004", "gone.txt")]
    [InlineData("./gone-1.0-py3-none-any.whl", "PYFL1004", "gone-1.0")]
    [InlineData("<<<<<<< HEAD", "PYFL1005", "merge")]
    [InlineData("-e git+https://example.invalid/a.git#egg=a", "PYFL3009", "pip wheel")]
    [InlineData("a[x] @ git+ssh://git@example.invalid/a.git@main", "PYFL3009", "pip wheel")]
    [InlineData("../home", "PYFL3009", "is a folder")]
    [InlineData("https://example.invalid/master.zip", "PYFL3001", "name @ address")]
    [InlineData("json", "PYFL3002", "part of Python itself")]
    public async Task A_bad_line_is_reported_with_its_number(
        string line,
        string code,
        string fragment
    )
    {
        var failure = await _python
            .Require("c", line)
            .FailsAsync(Problems.All().Single(problem => problem.Code == code), fragment);
        Assert.Equal(
            ("requirements.txt", 2),
            (Path.GetFileName(failure.Location!.File), failure.Location.Line)
        );
    }

    [Theory]
    [InlineData("idna", "idna 2.0")]
    [InlineData("--pre\nidna", "idna 3.0rc1")]
    [InlineData("--all-releases :all:\n--only-final IDNA\nidna", "idna 2.0")]
    [InlineData("idna>2", "idna 3.0rc1")]
    public async Task A_pre_release_is_used_when_asked_for_or_when_nothing_else_fits(
        string text,
        string expected
    ) => Assert.Equal(expected, await _python.Require(text).VersionsAsync());

    [Theory]
    [InlineData("<PythonPackage Include='idna' Version='1.0' />", "idna 1.0")]
    [InlineData("<PythonPackage Include='IDNA' Version=' >=1, &lt;2 ' />", "idna 1.0")]
    [InlineData("<PythonPackage Include='idna' Version='1.*' />", "idna 1.0")]
    [InlineData("<PythonPackage Include='idna&lt;2' />", "idna 1.0")]
    [InlineData("<PythonPackage Include='a' Extras='more-stuff' />", "a 1.0, c 1.0, idna 2.0")]
    [InlineData(
        "<PythonPackage Include='a' /><PythonPackage Include='idna' Bundle='False' />",
        "a 1.0"
    )]
    public async Task An_item_is_a_requirement(string items, string expected) =>
        Assert.Equal(expected, await _python.Items(items).VersionsAsync());

    [Fact]
    public async Task A_library_s_package_is_not_direct() =>
        Assert.Equal(
            "false",
            Assert
                .Single(
                    await _python
                        .Items("<PythonPackage Include='c' Implicit='true' />")
                        .RestoreAsync()
                )["Direct"]
                .Text
        );

    [Fact]
    public async Task An_unknown_extra_is_a_warning()
    {
        await _python.Require("a[more]").RestoreAsync();
        _python.Log.Has(Problems.UnknownExtra, "no extra 'more'", "more-stuff");
    }

    [Theory]
    [InlineData("wheels/own-1.0-cp311-cp311-linux_x86_64.whl[x]")]
    [InlineData(@".\wheels\own-1.0-cp311-cp311-linux_x86_64.whl[x] ; os_name == 'posix'")]
    [InlineData("own[x] @ file:wheels/own-1.0-cp311-cp311-linux_x86_64.whl")]
    [InlineData("/opt/dataflow/wheels/own-1.0-cp311-cp311-linux_x86_64.whl[x]")]
    public async Task A_wheel_may_be_named_by_its_path(string line)
    {
        new TestWheel("own", "1.0", "cp311-cp311-linux_x86_64")
            .WithExtra("x", "c")
            .WriteTo(_python.Project.Root["app/wheels"]);
        Assert.Equal(
            "c 1.0, own 1.0",
            await _python
                .Set("DeployTarget", "OciDataFlow")
                .Set("SparkVersion", "3.5.0")
                .Require(line)
                .VersionsAsync()
        );
    }

    [Fact]
    public async Task The_path_of_a_wheel_may_hold_any_character()
    {
        _python.Project.Add(
            "PythonPackage",
            Path.Combine(_python.Wheelhouse, "c-1.0-py3-none-any.whl")
        );
        Assert.Equal("c 1.0", await _python.VersionsAsync());
    }

    [Fact]
    public async Task A_named_wheel_for_another_platform_is_refused() =>
        await _python
            .Require(
                new TestWheel("own", "1.0", "cp311-cp311-win_amd64").WriteTo(
                    _python.Project.Root["app"]
                )
            )
            .FailsAsync(Problems.NoUsableWheel, "win_amd64");

    [Fact]
    public async Task A_wheel_named_by_URL_beats_the_index_and_may_name_another()
    {
        await using var index = await new TestIndex(new TestWheel("idna", "0.5")).StartAsync();
        index.Wheels.Add(
            new TestWheel("own").Requires(
                "a",
                $"idna @ {index.Root}files/idna-0.5-py3-none-any.whl"
            )
        );
        var url = $"{index.Root}files/own-1.0-py3-none-any.whl";
        Assert.Equal("a 1.0, idna 0.5, own 1.0", await _python.Require(url).VersionsAsync());
        Assert.Equal(
            "a 1.0, idna 0.5, own 1.0",
            await _python.Clean().Set("RestoreLockedMode", true).VersionsAsync()
        );
        await _python
            .Set("RestoreLockedMode", false)
            .Require($"own @ {url}#sha256={new string('0', 64)}")
            .FailsAsync(Problems.PythonDownloads.ChecksumMismatch);
        await _python
            .Offer(index.Wheels[1])
            .Require("own")
            .FailsAsync(Problems.UnsupportedRequirement, "requires idna from an address");
        await _python
            .Offer(new TestWheel("b").WithExtra("x", $"c @ {url} "))
            .Require("b[x]")
            .FailsAsync(Problems.UnsupportedRequirement);
    }

    [Fact]
    public async Task One_hash_makes_hashes_and_pins_compulsory()
    {
        static string Hash(TestWheel wheel) => $"--hash=sha256:{TestIndex.Sha256(wheel.ToBytes())}";
        string a = $"a==1.0 \\\n  {Hash(new("other"))} \\\n  {Hash(A)}",
            idna = Hash(new("idna"));
        await _python.Require(a).FailsAsync(Problems.RequirementHashMismatch, "idna has no hash");
        await _python
            .Require(a, $"idna<2 {idna}")
            .FailsAsync(Problems.RequirementHashMismatch, "no == pin");
        await _python
            .Require(a, $"idna==2.0 {idna}")
            .FailsAsync(Problems.RequirementHashMismatch, "none of those listed");

        _python
            .Offer(new TestWheel("idna", "1.0", "cp311-cp311-manylinux2014_x86_64"))
            .Require(a, $"idna==1.0 {idna}", "apache-flink==1.20.5");
        Assert.Equal(
            ["a-1.0-py3-none-any.whl", "idna-1.0-py3-none-any.whl"],
            await _python.FilesAsync()
        );
    }

    [Fact]
    public async Task The_dependencies_of_pyproject_are_read()
    {
        _python.Use(
            "pyproject.toml",
            "[project]\nname = 'app'\ndependencies = [\n  \"a\",\n"
                + "  \"idna<2\",\n]\n[dependency-groups]\ndev = ['pytest']"
        );
        Assert.Equal([4, 5], (await _python.RestoreAsync()).Select(wheel => wheel.Location.Line));
        Assert.Equal("a 1.0, c 1.0, idna 1.0", await _python.Require("-e .", "c").VersionsAsync());

        _python.Use(
            "pyproject.toml",
            "[project]\ndynamic = ['dependencies']\n[tool.setuptools.dynamic]\n"
                + "dependencies = { file = ['requirements.txt'] }"
        );
        _python.Project.Write("requirements.txt", "c");
        Assert.Equal("c 1.0", await _python.VersionsAsync());
        await _python
            .Use("pyproject.toml", "[project]\ndynamic = ['dependencies']")
            .FailsAsync(Problems.UnsupportedRequirement, "export");
        await _python
            .Use(
                "pyproject.toml",
                "[project]\ndependencies = ['a']\n[tool.uv.sources]\na = { index = 'own' }"
            )
            .FailsAsync(Problems.UnsupportedRequirement, "uv.lock");
        Assert.Equal(
            2,
            (
                await _python
                    .Use("pyproject.toml", "[project]\nname = ")
                    .FailsAsync(Problems.UnreadableFile, "TOML")
            )
                .Location!
                .Line
        );
        await _python
            .Use("pyproject.toml", "a = " + new string('[', 100_000))
            .FailsAsync(Problems.UnreadableFile, "TOML");
    }

    [Fact]
    public async Task A_pylock_gives_versions_files_and_hashes()
    {
        await using var index = await new TestIndex(new TestWheel("own")).StartAsync();
        string Pylock(string hash, string python = ">=3.9") =>
            $$"""
                lock-version = "1.0"
                requires-python = "{{python}}"
                [[packages]]
                name = "own"
                version = "1.0"
                tool = { locked-at = 2025-01-25T11:30:10Z }
                [[packages.wheels]]
                url = "{{index.Root}}files/own-1.0-py3-none-any.whl"
                hashes = { sha256 = "{{hash}}" }
                [[packages]]
                name = "colorama"
                marker = "sys_platform == 'win32' or 'dev' in dependency_groups"
                """;
        Assert.Equal(
            "own 1.0",
            await _python
                .Use("pylock.toml", Pylock(TestIndex.Sha256(index.Wheels[0].ToBytes())))
                .VersionsAsync()
        );
        Assert.DoesNotContain("/simple/own/", index.Requests);
        await _python
            .Use("pylock.toml", Pylock(new('0', 64)))
            .FailsAsync(Problems.PythonDownloads.ChecksumMismatch);
        await _python
            .Use("pylock.toml", Pylock(new('0', 64), ">=3.13"))
            .FailsAsync(Problems.UnsupportedRequirement, ">=3.13");
    }

    [Fact]
    public async Task A_uv_lock_gives_the_fork_for_the_target_without_development_tools()
    {
        await using var index = await new TestIndex(
            A,
            new("c"),
            new("idna"),
            new("idna", "2.0")
        ).StartAsync();
        string Url(TestWheel wheel) => $"{index.Root}files/{wheel.FileName}";
        string Sha256(TestWheel wheel) => TestIndex.Sha256(wheel.ToBytes());
        string Package(TestWheel wheel, string more = "") =>
            $$"""
                [[package]]
                name = "{{wheel.Name}}"
                version = "{{wheel.Version}}"
                source = { registry = "{{index.Url}}" }
                wheels = [{ url = "{{Url(wheel)}}", hash = "sha256:{{Sha256(wheel)}}" }]
                {{more}}

                """;
        _python.Use(
            "uv.lock",
            """
            version = 1
            [[package]]
            name = "app"
            source = { editable = "." }
            dependencies = [
                { name = "a", extra = ["more-stuff"] },
                { name = "apache-flink" },
                { name = "x", marker = "os_name == 'nt'" },
            ]
            [package.dev-dependencies]
            dev = [{ name = "linter" }]
            [[package]]
            name = "linter"
            source = { git = "https://example.invalid/linter" }

            """
                + Package(
                    A,
                    "dependencies = [{ name = 'idna' }]\n"
                        + "[package.optional-dependencies]\nmore-stuff = [{ name = 'c' }]"
                )
                + Package(new("c"))
                + Package(new("idna"), "resolution-markers = [\"python_full_version < '3.12'\"]")
                + Package(
                    new("idna", "2.0"),
                    "resolution-markers = [\"python_full_version >= '3.12'\"]"
                )
        );
        Assert.Equal("a 1.0, c 1.0, idna 1.0", await _python.VersionsAsync());
        Assert.Equal(
            "a 1.0, c 1.0, idna 2.0",
            await _python.Set("FlinkVersion", "2.3").VersionsAsync()
        );
    }
}
