using System.IO.Compression;
using System.Text.Json.Nodes;
using PyFlink.Core.Engines.Local.Toolchain;
using PyFlink.Core.Resolution.Python;

namespace PyFlink.Core.Tests.Engines.Local.Toolchain;

public sealed class PythonFetchingTests : IDisposable
{
    private const string Build = "20260101/cpython.tar.gz";

    private readonly Workbench _bench = new();

    private string Pythons => Path.Combine(_bench.Cache, "toolchain", "python");

    private string Archive => _bench.Project.Root["mirror/" + Build];

    [Fact]
    public async Task A_machine_with_nothing_fetches_uv_and_Python_and_then_needs_no_source()
    {
        var home = RealEngine.Flink1.Folder;
        TestTar.Write(Archive, tar =>
        {
            tar.WriteEntry(Path.Combine(home, "bin/python3.11"), "python/bin/python3.11");
            tar.AddLink("python/bin/python3", "python3.11");
            tar.AddFolder(
                "python/lib/python3.11",
                Path.Combine(home, "lib/python3.11"),
                except: ["site-packages", "__pycache__", "test", "idlelib", "ensurepip"]
            );
        });
        ListBuild(TestTar.Sha256(Archive));
        WriteUvWheel(_bench.Project.Root["index/uv"]);
        await using var mirror = await LoopbackServer.ServeFolderAsync(
            _bench.Project.Root["mirror"]
        );
        _bench
            .WithFlink()
            .Project.Set("PythonDownloadMirror", mirror.Url.AbsoluteUri)
            .Set("PythonNoIndex", "false")
            .Set("PythonIndexUrl", _bench.Project.Root["index"]);

        var python = await _bench.PrepareAsync();

        var origin = await _bench.EvaluateAsync(python, "import os; print(os.__file__)");
        Assert.StartsWith(Pythons, origin, StringComparison.Ordinal);
        Assert.Contains("Fetching uv 0.12.21", _bench.Transcript, StringComparison.Ordinal);
        Assert.Contains("Fetched Python 3.11.", _bench.Transcript, StringComparison.Ordinal);
        Assert.InRange(_bench.Said.Count, 1, 12);
        Assert.Empty(Directory.GetFileSystemEntries(_bench.Project.Root["home"]));

        Directory.Delete(_bench.Project.Root["index"], recursive: true);
        _bench
            .WithWheels(_bench.Flink("1.19.1"))
            .Project.Set("FlinkVersion", "1.19")
            .Set("FlinkOffline", "true");
        Assert.Equal("1.19.1", (await _bench.PrepareAsync()).EngineRelease);
        Assert.Single(mirror.Requests);

        // Flink 2 would run on the fetched 3.11, but is owed its own.
        _bench.Project.Set("FlinkVersion", "2.2").Set("FlinkOffline", "false");
        await Expect.ThrowsAsync(Problems.PythonNotFetched, _bench.PrepareAsync, "Python 3.12");
    }

    [Fact]
    public async Task An_interpreter_with_the_wrong_hash_is_refused_from_uvs_own_mirror_too()
    {
        TestTar.Write(Archive, tar => tar.AddText("python/bin/python3.11", "changed"));
        ListBuild(new('0', 64));
        _bench.WithUv().Project.Properties.Remove("PythonDownloadMirror");
        _bench.Project.Variables["UV_PYTHON_INSTALL_MIRROR"] = new Uri(
            _bench.Project.Root["mirror"]
        ).AbsoluteUri;

        await Expect.ThrowsAsync(Problems.PythonNotFetched, _bench.PrepareAsync, "Hash mismatch");

        Assert.Empty(Directory.GetDirectories(Pythons));
    }

    [Fact]
    public async Task Without_Python_the_lack_of_uv_is_explained_and_an_old_one_does_not_serve()
    {
        _bench.Programs.Script("bin/uv", "echo 'uv 0.4.0 (abc 2024-08-28)'");

        await Expect.ThrowsAsync(
            Problems.PythonNotFetched,
            _bench.PrepareAsync,
            "no wheel of uv>=0.12",
            _bench.Wheels
        );
    }

    [Theory]
    [InlineData("linux", "x64", "manylinux_2_17_x86_64.manylinux2014_x86_64")]
    [InlineData("linux", "aarch64", "manylinux_2_17_aarch64.musllinux_1_1_aarch64")]
    [InlineData("alpine-linux", "x64", "musllinux_1_1_x86_64")]
    [InlineData("alpine-linux", "aarch64", "manylinux_2_17_aarch64.musllinux_1_1_aarch64")]
    [InlineData("mac", "x64", "macosx_10_12_x86_64")]
    [InlineData("mac", "aarch64", "macosx_11_0_arm64")]
    [InlineData("windows", "x64", "win_amd64")]
    [InlineData("windows", "aarch64", "win_arm64")]
    public void The_newest_uv_in_range_is_chosen_for_the_host(string os, string cpu, string tag)
    {
        string[] tags =
        [
            "manylinux_2_28_aarch64",
            "manylinux_2_17_aarch64.musllinux_1_1_aarch64",
            "win32",
            "musllinux_1_1_x86_64",
            "manylinux_2_17_x86_64.manylinux2014_x86_64",
            "win_amd64",
            "macosx_10_12_x86_64",
            "macosx_11_0_arm64",
            "win_arm64",
        ];
        string[] versions = ["0.11.9", "0.13.2", "0.13.10", "0.13.11", "0.13.12rc1", "0.14.0"];
        var files = versions
            .SelectMany(version => tags.Select(each => $"uv-{version}-py3-none-{each}.whl"))
            .Append("uv-0.13.13.tar.gz")
            .Select(name => PackageFile.Listed(name, new("file:///" + name))!)
            .Select(file => file with { Yanked = file.Name!.Version.Part(2) == 11 ? "" : null });

        var chosen = UvSource.Choose(files, new(os, cpu));

        Assert.Equal($"uv-0.13.10-py3-none-{tag}.whl", chosen?.FileName);
    }

    public void Dispose() => _bench.Dispose();

    private static string Processor =>
        HostPlatform.Current.Processor == "x64" ? "x86_64" : "aarch64";

    private static void WriteUvWheel(string folder)
    {
        var name = $"uv-0.12.21-py3-none-manylinux_2_17_{Processor}.whl";
        var path = Path.Combine(Directory.CreateDirectory(folder).FullName, name);
        using var wheel = ZipFile.Open(path, ZipArchiveMode.Create);
        wheel.CreateEntryFromFile(
            Workbench.Uv,
            "uv-0.12.21.data/scripts/uv",
            CompressionLevel.NoCompression
        );
    }

    /// <summary>Replaces uv's list of builds. A mirror replaces the start of the URL.</summary>
    private void ListBuild(string sha256)
    {
        var build = new JsonObject
        {
            ["name"] = "cpython",
            ["arch"] = new JsonObject { ["family"] = Processor },
            ["os"] = "linux",
            ["libc"] = "gnu",
            ["major"] = 3,
            ["minor"] = 11,
            ["patch"] = 17,
            ["url"] =
                "https://github.com/astral-sh/python-build-standalone/releases/download/" + Build,
            ["sha256"] = sha256,
        };
        var list = new JsonObject { [$"cpython-3.11.17-linux-{Processor}-gnu"] = build };
        _bench.Project.Variables["UV_PYTHON_DOWNLOADS_JSON_URL"] = _bench.Project.Root.Write(
            "builds.json",
            list.ToJsonString()
        );
    }
}
