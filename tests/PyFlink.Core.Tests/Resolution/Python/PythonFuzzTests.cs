using System.Text;
using PyFlink.Core.Packaging.Wheels;
using PyFlink.Core.Resolution.Python.Indexes;
using PyFlink.Core.Resolution.Python.Inputs;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Tests.Resolution.Python;

public sealed class PythonFuzzTests
{
    private static readonly MarkerEnvironment Linux = new(new(3, 11, 7), "x86_64");

    private static readonly string[] Requirements =
    [
        "requests[socks,security]>=2.8.1,==2.8.*; "
            + "python_version < '3.12' and (os_name == \"posix\" or 'a' not in extra)",
        "name (~=1!1.4.5a4.post1.dev2, !=1.5+local.7, ===x)",
        "a @ file:///a-1.0-py3-none-any.whl#sha256=00 ; platform_release>='5'",
    ];

    [Fact]
    public void A_version_that_is_read_reads_back_the_same() =>
        Fuzz.Text(["v1!2.0.3-rc.4.post5_dev6+ab.07", "2024.1"], text =>
        {
            if (PackageVersion.Parse(text) is { } version)
            {
                Assert.Equal(version, PackageVersion.Parse(version.ToString()));
            }
        });

    [Fact]
    public void Any_requirement_is_read_or_refused() => Fuzz.Text(Requirements, text =>
        {
            var requirement = RequirementLine.Parsing(
                text,
                new("requirements.txt"),
                Requirement.Parse
            );
            requirement.AppliesTo(Linux);
            requirement.Versions.Contains(new([2, 8, 1]));
        });

    [Fact]
    public void Any_metadata_is_read() =>
        Fuzz.Text(
            [
                new TestWheel("a")
                    .Requires(Requirements)
                    .WithExtra("x", "b>=1.*<2")
                    .WithHeader("Requires-Python", ">=3.6,\n !=3.7*")
                    .Metadata,
            ],
            text =>
            {
                var metadata = new PackageMetadata(text);
                metadata.HasExtra("y", Linux);
                metadata.Mismatch("a", new([1]));
                metadata.RequiresPython.AllowsPython(Linux.Python);
            }
        );

    [Fact]
    public void Any_file_name_is_ranked() =>
        Fuzz.Text(
            [
                "a_b-1.0-1x-cp311.py3-abi3.none-manylinux_2_17_x86_64.manylinux1_x86_64.whl",
                "a-b-1.0.tar.gz",
            ],
            text =>
            {
                if (DistributionName.Parse(text) is { } name)
                {
                    var tags = new WheelTags(Linux, new(2, 17));
                    Assert.True(
                        tags.Rank(name) is null
                            || name.Platforms.Contains("any")
                            || tags.GlibcNeeded(name)!.Minor <= 17
                    );
                }
            }
        );

    [Fact]
    public void Any_index_page_is_read_or_refused() =>
        Fuzz.Text(
            [
                """<base href="/x/"><a href="../a-1.0.tar.gz#md5=00" """
                    + """data-requires-python="&gt;=3" data-core-metadata=true data-yanked>""",
                """{"meta":{"api-version":"1.1"},"files":[{"filename":"a-1.zip","url":"""
                    + "\"//b/\\u00e9\",\"hashes\":{\"md5\":\"0\"},\"yanked\":true}]}",
            ],
            text =>
                IndexPage.Parse(
                    Encoding.UTF8.GetBytes(text),
                    null,
                    new("https://example.invalid/simple/a/"),
                    null
                ),
            quick: 1_000,
            thorough: 60_000
        );

    [Theory]
    [InlineData(
        "requirements.txt",
        """
            # coding: latin-1
            -i ./x --pre -f 'a b'
            a[x]==1 \
              --global-option=x # comment
            ./a-1-py3-none-any.whl[x]; os_name=='posix'
            file:a-1-py3-none-any.whl#egg=a
            -e .
            -c ${C} --hash=sha256:00
            """
    )]
    [InlineData(
        "pyproject.toml",
        """
            [project]
            dependencies = ["b>=1", 'a @ ./a-1-py3-none-any.whl']
            [tool.uv.sources]
            a = { path = "a-1-py3-none-any.whl" }
            """
    )]
    [InlineData(
        "pylock.toml",
        """
            lock-version = '1.0'
            [[packages]]
            name = 'a'
            version = '1'
            marker = "os_name == 'posix'"
            wheels = [{ path = 'a-1-py3-none-any.whl', hashes = { sha256 = '0' } }]
            """
    )]
    [InlineData(
        "uv.lock",
        """
            version = 1
            [[package]]
            name = 'p'
            source = { virtual = '.' }
            dependencies = [{ name = 'a', extra = ['x'] }]
            [[package]]
            name = 'a'
            version = '1'
            source = { path = 'a-1-py3-none-any.whl' }
            """
    )]
    public void Any_file_of_requirements_is_read_or_refused(string file, string sample)
    {
        using var python = new PythonProject().Set("FlinkOffline", true).Use(file, sample);
        python.Project.Write("a-1-py3-none-any.whl", "");
        var context = python.Project.Context();
        using var downloader = context.OpenDownloader(Problems.PythonDownloads);
        Fuzz.Text(
            [sample],
            text =>
            {
                python.Project.Write(file, text);
                PythonRequest
                    .ReadAsync(context, downloader, CurrentTest.Cancellation)
                    .GetAwaiter()
                    .GetResult();
            },
            quick: 400,
            thorough: 20_000
        );
    }

    [Fact]
    public void Any_pip_configuration_is_read()
    {
        using var project = new TestProject();
        project.Variables["PIP_CONFIG_FILE"] = project.Root["pip.conf"];
        Fuzz.Text(
            [
                "[global]\nindex-url = https://u:p@a.invalid/\nfind_links:\n"
                    + "  ~/a\n  file:/b\n; c\n[install]\nno-index = yes",
            ],
            text =>
                PipConfiguration.Read(
                    project.Context().Machine,
                    Path.GetDirectoryName(project.Root.Write("pip.conf", text))!
                ),
            quick: 400,
            thorough: 20_000
        );
    }

    [Fact]
    public void Any_wheel_is_installed_or_refused()
    {
        using var folder = new TempFolder();
        var wheel = new TestWheel("a")
            .WithFile("a/b.py")
            .WithFile("a-1.0.data/scripts/run", "#!python\n")
            .WithFile("a-1.0.data/purelib/c.pth");
        var (item, target) = (wheel.Resolved(folder.Path), TestTargets.Flink("1.15"));
        Fuzz.Bytes(
            [wheel.ToBytes()],
            bytes =>
            {
                File.WriteAllBytes(item.Path, bytes);
                WheelInstallation.Open([item], target, new(), CurrentTest.Cancellation).Dispose();
            },
            quick: 500,
            thorough: 30_000
        );
    }
}
