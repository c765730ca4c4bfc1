using System.Text;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Packaging.Wheels;
using PyFlink.Core.Tests.Resolution.Python;

namespace PyFlink.Core.Tests.Packaging.Wheels;

public sealed class WheelInstallationTests : IDisposable
{
    private static readonly TestWheel WithData = new TestWheel("a-b")
        .WithFile("a_b/tool", "#!/bin/sh", executable: true)
        .WithFile("a_b-1.0.data/platlib/_fast.so", "native")
        .WithFile("a_b-1.0.data/data/share/a,b.txt", "shared")
        .WithFile("a_b-1.0.data/headers/a.h")
        .WithFile("a_b-1.0.data/scripts/run", "#!pythonw\r\nprint()\n");

    private readonly TempFolder _folder = new();
    private readonly DiagnosticLog _log = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_data_folder_is_spread_and_RECORD_says_where()
    {
        using var installation = Open(
            WithData
                .WithFile("a_b-1.0.data/data/lib/python3.11/site-packages/c.py")
                .Resolved(_folder.Path)
        );
        var texts = installation.Files.ToDictionary(
            file => file.Name,
            file => Encoding.UTF8.GetString(file.Read())
        );
        Assert.Equal(
            ["a_b/tool", "_fast.so", "share/a,b.txt", "include/python/a-b/a.h", "bin/run", "c.py"],
            texts.Keys.Take(6)
        );
        Assert.Equal(
            ["a_b/tool", "bin/run"],
            installation.Files.Where(file => file.IsExecutable).Select(file => file.Name)
        );
        Assert.Equal("#!/usr/bin/env python3\nprint()\n", texts["bin/run"]);
        Assert.Contains(
            "\n_fast.so,,6\n\"share/a,b.txt\",,6\ninclude/python/a-b/a.h,,0\nbin/run,sha256=",
            texts["a_b-1.0.dist-info/RECORD"]
        );
        _log.IsSilent();
    }

    [Fact]
    public void Namespace_packages_share_a_folder_and_equal_files_are_no_clash()
    {
        using var installation = Open(
            new TestWheel("b")
                .WithFile("google/b.py")
                .WithFile("LICENSE", "MIT")
                .Resolved(_folder.Path),
            new TestWheel("a")
                .WithFile("google/a.py")
                .WithFile("LICENSE", "MIT")
                .Resolved(_folder.Path)
        );
        Assert.Equal(
            ["google/a.py", "LICENSE", "google/b.py"],
            installation.Files.Select(file => file.Name).Where(name => !name.Contains("dist-info"))
        );
        _log.IsSilent();
    }

    [Fact]
    public void Of_two_wheels_that_differ_on_a_path_the_one_asked_for_wins()
    {
        using var installation = Open(
            new TestWheel("a")
                .WithFile("cv2/x.py", "headless")
                .WithFile("docs", "a file")
                .Resolved(_folder.Path, direct: false),
            new TestWheel("b")
                .WithFile("cv2/x.py", "desktop!")
                .WithFile("docs/index.txt")
                .Resolved(_folder.Path)
        );
        Assert.Equal(
            "desktop!"u8.ToArray(),
            installation.Files.Single(file => file.Name == "cv2/x.py").Read()
        );
        Assert.DoesNotContain(installation.Files, file => file.Name == "docs");
        _log.Has(
            Problems.WheelsOverlap,
            "a-1.0-py3-none-any.whl",
            "cv2/x.py and docs",
            "That of 'b-1.0-py3-none-any.whl' is kept"
        );
    }

    [Theory]
    [InlineData("../a.py")]
    [InlineData("/etc/a")]
    [InlineData("C:/a")]
    [InlineData("a-1.0.data/purelib/../../../a")]
    [InlineData("a-1.0.data/purelib/C:/a")]
    [InlineData("./C:/a")]
    public void A_name_cannot_leave_the_folder(string name) =>
        Expect.Throws(Problems.UnsafeEntryName, () =>
            Open(new TestWheel("a").WithFile(name).Resolved(_folder.Path))
        );

    [Fact]
    public void A_newer_minor_format_is_a_warning_and_a_newer_major_an_error()
    {
        Open(new TestWheel("a") { WheelVersion = "1.1" }.Resolved(_folder.Path)).Dispose();
        _log.Has(Problems.NewerWheelFormat, "1.1");
        Expect.Throws(
            Problems.InvalidWheel,
            () => Open(new TestWheel("a") { WheelVersion = "2.0" }.Resolved(_folder.Path)),
            "2.0"
        );
    }

    [Fact]
    public async Task Data_folders_land_where_pip_puts_them() =>
        await AssertEqualsPipAsync([WithData.Resolved(_folder.Path)]);

    [Fact]
    public async Task The_workload_is_installed_as_pip_installs_it()
    {
        var names = JsonFile
            .Read(RealInputs.Workload("workload.json"))["python"]
            .Elements()
            .Select(name => name.Text()!);
        using var python = new PythonProject().Require([.. names]);
        python.Project.Add("PythonWheelhouse", RealInputs.Workload("wheelhouse"));
        await AssertEqualsPipAsync([.. (await python.RestoreAsync()).Select(ResolvedWheel.From)]);
    }

    private WheelInstallation Open(params IReadOnlyList<ResolvedWheel> wheels) =>
        WheelInstallation.Open(wheels, TestTargets.Flink(), _log, CurrentTest.Cancellation);

    private async Task AssertEqualsPipAsync(IReadOnlyList<ResolvedWheel> wheels)
    {
        static bool IsContent(string name) =>
            !name.StartsWith("bin/", StringComparison.Ordinal)
            && !(
                name.Contains(".dist-info/")
                && Path.GetFileName(name)
                    is "RECORD"
                        or "INSTALLER"
                        or "REQUESTED"
                        or "direct_url.json"
            );

        var target = _folder["target"];
        await Judges.RunAsync(
            "python3",
            [
                "-m",
                "pip",
                "--isolated",
                "install",
                "--no-index",
                "--no-deps",
                "--no-compile",
                "--disable-pip-version-check",
                "--python-version",
                "3.11",
                "--target",
                target,
                .. wheels.Select(wheel => wheel.Path),
            ]
        );
        using var installation = Open(wheels);
        var files = installation
            .Files.Where(file => IsContent(file.Name))
            .OrderBy(file => file.Name, StringComparer.Ordinal)
            .ToList();

        // Where pip puts headers depends on whether it runs in a virtual environment.
        var theirs = Directory
            .GetFiles(target, "*", SearchOption.AllDirectories)
            .ToDictionary(path =>
                Path.GetRelativePath(target, path)
                    .Replace('\\', '/')
                    .Replace("include/site/python3.11/", "include/python/")
            );
        Assert.Equal(
            theirs.Keys.Where(IsContent).Order(StringComparer.Ordinal),
            files.Select(file => file.Name)
        );
        Assert.All(files, file =>
            Assert.True(
                file.Read().AsSpan().SequenceEqual(File.ReadAllBytes(theirs[file.Name]))
                    && (
                        OperatingSystem.IsWindows()
                        || file.IsExecutable
                            == File.GetUnixFileMode(theirs[file.Name])
                                .HasFlag(UnixFileMode.UserExecute)
                    ),
                file.Name
            )
        );
    }
}
