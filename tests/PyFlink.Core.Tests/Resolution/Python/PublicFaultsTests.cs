using System.Text;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Packaging.Wheels;

namespace PyFlink.Core.Tests.Resolution.Python;

/// <summary>Packaging faults that users of pip, SAM, Serverless and Zappa reported.</summary>
public sealed class PublicFaultsTests : IDisposable
{
    private readonly PythonProject _python = new();

    public void Dispose() => _python.Dispose();

    [Fact]
    public async Task Markers_are_for_Linux_whatever_the_host()
    {
        _python.Offer(
            new TestWheel("a").Requires(
                "intel; platform_system == 'Windows'",
                "metal; sys_platform == 'darwin'",
                "b; os_name == 'posix'"
            ),
            new("b")
        );
        Assert.Equal("a 1.0, b 1.0", await _python.Require("a").VersionsAsync());
    }

    [Fact]
    public async Task Markers_are_for_the_Python_of_the_target()
    {
        _python
            .Offer(new("idna", "2.10"), new("idna", "3.4"))
            .Set("DeployTarget", "OciDataFlow")
            .Set("SparkVersion", "3.0.2");
        Assert.Equal(
            "idna 2.10",
            await _python
                .Require("idna==2.10; python_version<'3.7'", "idna>=3; python_version>='3.7'")
                .VersionsAsync()
        );
    }

    [Fact]
    public async Task A_Windows_wheel_is_never_shipped()
    {
        OfferTags(
            "cp311-cp311-win_amd64",
            "cp311-cp311-manylinux_2_17_x86_64.manylinux2014_x86_64"
        );
        Assert.Equal(
            ["a-1.0-cp311-cp311-manylinux_2_17_x86_64.manylinux2014_x86_64.whl"],
            await _python.FilesAsync()
        );
    }

    [Theory]
    [InlineData("3.11", "x86_64", "cp311-cp311-manylinux2014_x86_64")]
    [InlineData("3.11", "aarch64", "cp311-cp311-manylinux2014_aarch64")]
    [InlineData("3.6", "x86_64", "cp36-cp36m-manylinux1_x86_64")]
    public async Task The_binary_is_for_the_system_processor_and_Python_of_the_target(
        string python,
        string processor,
        string tag
    )
    {
        OfferTags(
            "cp311-cp311-macosx_11_0_arm64",
            "cp311-cp311-musllinux_1_1_x86_64",
            "cp312-cp312-manylinux2014_x86_64",
            "cp311-cp311-manylinux2014_x86_64",
            "cp311-cp311-manylinux2014_aarch64",
            "cp36-cp36m-manylinux1_x86_64"
        );
        Assert.Equal(
            [$"a-1.0-{tag}.whl"],
            await _python
                .Set("PythonVersion", python)
                .Set("TargetArchitecture", processor)
                .FilesAsync()
        );
    }

    [Fact]
    public async Task The_wheel_is_for_the_glibc_of_the_target()
    {
        OfferTags("cp36-abi3-manylinux_2_28_x86_64", "cp36-abi3-manylinux2014_x86_64");
        Assert.Equal(
            ["a-1.0-cp36-abi3-manylinux2014_x86_64.whl"],
            await _python.Set("GlibcVersion", "2.26").FilesAsync()
        );
        Assert.Equal(
            ["a-1.0-cp36-abi3-manylinux_2_28_x86_64.whl"],
            await _python.Set("GlibcVersion", "2.28").FilesAsync()
        );
    }

    [Fact]
    public async Task A_version_that_needs_a_newer_glibc_says_which()
    {
        _python.Offer(
            new("a", "2.2.6", "cp311-cp311-manylinux2014_x86_64"),
            new("a", "2.3.1", "cp311-cp311-manylinux_2_28_x86_64")
        );
        await File.WriteAllTextAsync(
            Path.Combine(_python.Wheelhouse, "a-2.3.1.tar.gz"),
            "",
            CurrentTest.Cancellation
        );
        await _python
            .Require("a==2.3.1")
            .FailsAsync(
                Problems.NoUsableWheel,
                "a 2.3.1 needs glibc 2.28",
                "<GlibcVersion>2.28</GlibcVersion>",
                "a 2.2.6 has a wheel"
            );
        Assert.Equal("a 2.2.6", await _python.Require("a").VersionsAsync());
        _python.Log.Has(
            Problems.NewerVersionLacksWheel,
            "a 2.2.6 is used, not 2.3.1",
            "<GlibcVersion>2.28</GlibcVersion>"
        );
    }

    [Fact]
    public async Task Every_rung_of_the_ladder_beats_a_pure_wheel()
    {
        OfferTags("py3-none-any", "cp311-cp311-manylinux_2_5_x86_64");
        _python
            .Offer(new TestWheel("b", "1.0", "cp311-cp311-manylinux_2_31_x86_64"))
            .Set("GlibcVersion", "2.34")
            .Require("a", "b");
        Assert.Equal(
            [
                "a-1.0-cp311-cp311-manylinux_2_5_x86_64.whl",
                "b-1.0-cp311-cp311-manylinux_2_31_x86_64.whl",
            ],
            await _python.FilesAsync()
        );
    }

    [Fact]
    public async Task The_UTF_16_of_PowerShell_is_read()
    {
        _python
            .Offer(new TestWheel("six"))
            .Require()
            .Project.Write(
                "requirements.txt",
                [0xFF, 0xFE, .. Encoding.Unicode.GetBytes("six\r\n")]
            );
        Assert.Equal("six 1.0", await _python.VersionsAsync());
    }

    [Fact]
    public async Task All_of_dist_info_is_kept() =>
        Assert.Equal(
            [
                "a-1.0.dist-info/entry_points.txt",
                "a-1.0.dist-info/licenses/LICENSE",
                "a-1.0.dist-info/METADATA",
                "a-1.0.dist-info/WHEEL",
                "a-1.0.dist-info/RECORD",
            ],
            (
                await InstallAsync(
                    new TestWheel("a")
                        .WithFile("a-1.0.dist-info/entry_points.txt")
                        .WithFile("a-1.0.dist-info/licenses/LICENSE")
                )
            ).Keys
        );

    [Fact]
    public async Task Purelib_goes_to_the_root_whatever_the_case_of_the_data_folder() =>
        Assert.Equal(
            "x",
            (
                await InstallAsync(
                    new TestWheel("a").WithFile("A-1.0.data/purelib/a/__init__.py", "x")
                )
            ).Text("a/__init__.py")
        );

    [Fact]
    public async Task Libraries_stay_beside_their_package_byte_for_byte()
    {
        byte[] library = [0x7F, .. "ELF"u8, .. Enumerable.Range(0, 999).Select(n => (byte)(n * n))];
        var files = await InstallAsync(
            new TestWheel("a")
                .WithFile("a.libs/libz-1.so.1", library)
                .WithFile("a/.libs/libm.so", library)
        );
        Assert.Equal([library, library], [files["a.libs/libz-1.so.1"], files["a/.libs/libm.so"]]);
    }

    [Fact]
    public async Task A_package_is_a_real_folder_so_that_it_can_open_its_data()
    {
        var files = await InstallAsync(new TestWheel("a").WithFile("a/data/endpoints.json", "{}"));
        Assert.Equal("{}", files.Text("a/data/endpoints.json"));
        Assert.DoesNotContain(files.Keys, name => name.EndsWith(".whl", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Names_have_only_forward_slashes() =>
        Assert.Equal(
            ["a/b/c.py", "a/d.py"],
            (
                await InstallAsync(new TestWheel("a").WithFile(@"a\b\c.py").WithFile("./a//d.py"))
            ).Keys.Take(2)
        );

    [Fact]
    public async Task A_version_with_only_source_code_is_named_as_such()
    {
        await File.WriteAllTextAsync(
            Path.Combine(_python.Wheelhouse, "pyrsistent-0.14.11.tar.gz"),
            "",
            CurrentTest.Cancellation
        );
        await _python
            .Require("pyrsistent==0.14.11")
            .FailsAsync(
                Problems.SourceBuildFailed,
                "sdist pyrsistent-0.14.11.tar.gz",
                "no pip",
                "PythonWheelhouse"
            );
    }

    [Fact]
    public async Task A_pth_file_that_will_not_run_is_named()
    {
        await InstallAsync(
            new TestWheel("a")
                .WithFile("distutils-precedence.pth")
                .WithFile("a-1.0-py3.8-nspkg.pth")
                .WithFile("a/weights.pth")
        );
        Assert.Equal(
            1,
            _python.Log.Has(Problems.PthFileIgnored, "distutils-precedence.pth").Location!.Line
        );
    }

    private void OfferTags(params string[] tags) =>
        _python.Offer(tags.Select(tag => new TestWheel("a", "1.0", tag))).Require("a");

    private async Task<OrderedDictionary<string, byte[]>> InstallAsync(TestWheel wheel)
    {
        var wheels = await _python.Offer(wheel).Require(wheel.Name).RestoreAsync();
        using var installation = WheelInstallation.Open(
            [.. wheels.Select(ResolvedWheel.From)],
            TestTargets.Flink("1.15"),
            _python.Log,
            CurrentTest.Cancellation
        );
        using var bytes = new MemoryStream();
        var zip = new ZipWriter(bytes, CurrentTest.Cancellation);
        installation.Files.ToList().ForEach(file => file.WriteTo(zip));
        zip.Finish();
        return TestZip.Read(bytes.ToArray());
    }
}
