using System.Formats.Tar;
using System.IO.Compression;

namespace PyFlink.Core.Tests.Resolution.Python;

/// <summary>Real pip builds each archive, whose build backend needs no index.</summary>
public sealed class SourceBuildTests : IDisposable
{
    private readonly PythonProject _python = new(new TestWheel("b"));

    public void Dispose() => _python.Dispose();

    [Fact]
    public async Task A_pure_wheel_is_built_once_and_the_lock_pins_its_source()
    {
        WriteSource(_python.Wheelhouse, new TestWheel("a").Requires("b"));
        Assert.Equal(
            ["a-1.0-py3-none-any.whl", "b-1.0-py3-none-any.whl"],
            await WithPip().Require("a").FilesAsync()
        );
        _python.Log.Has(Problems.LacksWheel, "pip built one from a-1.0.tar.gz");
        Assert.Contains("\"file\": \"a-1.0.tar.gz\"", _python.Lock);

        _python.Project.Variables.Remove("PATH");
        Assert.Equal(
            "a 1.0, b 1.0",
            await _python.Clean(keepCache: true).Set("RestoreLockedMode", true).VersionsAsync()
        );
    }

    [Fact]
    public async Task An_archive_may_be_named_by_URL_with_an_egg()
    {
        File.Move(
            WriteSource(_python.Project.Root["served"], new("a", "0.3")),
            _python.Project.Root["served/master.tar.gz"]
        );
        await using var server = await LoopbackServer.ServeFolderAsync(
            _python.Project.Root["served"]
        );
        Assert.Equal(
            "a 0.3",
            await WithPip().Require($"{server.Url}master.tar.gz#egg=A").VersionsAsync()
        );
    }

    [Fact]
    public async Task A_wheel_compiled_for_this_machine_is_refused()
    {
        WriteSource(_python.Wheelhouse, new("a", "1.0", "cp311-cp311-linux_x86_64"));
        await WithPip()
            .Require("a")
            .FailsAsync(Problems.SourceBuildFailed, "linux_x86_64.whl", "manylinux");
    }

    [Fact]
    public async Task A_failed_build_shows_what_pip_said()
    {
        WriteSource(_python.Wheelhouse, new("a"), "raise SystemExit('no compiler here')");
        await WithPip().Require("a").FailsAsync(Problems.SourceBuildFailed, "no compiler here");
    }

    [Fact]
    public async Task An_older_wheel_is_preferred_to_building_and_that_is_said()
    {
        WriteSource(_python.Wheelhouse, new("b", "2.0"));
        _python.Offer(
            new TestWheel("a").Requires("b<2"),
            new TestWheel("a", "2.0").Requires("b>=2")
        );
        Assert.Equal("a 1.0, b 1.0", await _python.Require("a").VersionsAsync());
        _python.Log.Has(
            Problems.NewerVersionLacksWheel,
            "a 2.0 requires b>=2, and b 2.0 has no wheel",
            "Require b==2.0"
        );
    }

    [Fact]
    public async Task A_conflict_among_wheels_is_not_solved_by_an_ancient_source_archive()
    {
        WriteSource(_python.Wheelhouse, new("a", "0.1"));
        await _python
            .Offer(new TestWheel("a").Requires("b>=2"), new("b", "2.0"))
            .Require("a", "b<2")
            .FailsAsync(Problems.PackageConflict, "a 1.0 requires b>=2");
    }

    [Fact]
    public async Task An_archive_with_the_wrong_hash_is_not_run()
    {
        WriteSource(_python.Wheelhouse, new("a"));
        await _python
            .Require($"a==1.0 --hash=sha256:{new string('0', 64)}")
            .FailsAsync(Problems.RequirementHashMismatch);
    }

    private static string WriteSource(string destination, TestWheel result, string statement = "")
    {
        using var folder = new TempFolder();
        result.WriteTo(folder["source"]);
        folder.Write(
            "source/pyproject.toml",
            "[build-system]\nrequires = []\nbuild-backend = 'backend'\nbackend-path = ['.']"
        );
        folder.Write(
            "source/backend.py",
            $"""
            import shutil
            def build_wheel(wheel_directory, config_settings=None, metadata_directory=None):
                {statement}
                shutil.copy("{result.FileName}", wheel_directory)
                return "{result.FileName}"
            """
        );
        var path = Path.Combine(
            Directory.CreateDirectory(destination).FullName,
            $"{result.Name}-{result.Version}.tar.gz"
        );
        using var archive = new GZipStream(File.Create(path), CompressionLevel.Fastest);
        TarFile.CreateFromDirectory(folder["source"], archive, includeBaseDirectory: true);
        return path;
    }

    private PythonProject WithPip()
    {
        var machine = Judges.Command("pip3").Machine;
        foreach (
            var name in new[] { "PATH", "HOME", "SystemRoot", "PYENV_ROOT", "PYENV_VERSION" }.Where(
                machine.Variables.ContainsKey
            )
        )
        {
            _python.Project.Variables[name] = machine.Variables[name];
        }

        return _python;
    }
}
