using PyFlink.Core.Tests.Resolution.Python;

namespace PyFlink.Core.Tests.Resolution.Locking;

public sealed class WheelLockTests : IAsyncLifetime
{
    private readonly TestIndex _index = new(
        new TestWheel("a").Requires("b", "numpy"),
        new("b"),
        new("c")
    );
    private readonly PythonProject _python = new PythonProject().Require("a>=1");

    public async ValueTask InitializeAsync() =>
        _python.Set("PythonIndexUrl", (await _index.StartAsync()).Url);

    public ValueTask DisposeAsync()
    {
        _python.Dispose();
        return _index.DisposeAsync();
    }

    [Fact]
    public async Task The_lock_holds_files_and_hashes_and_nothing_of_the_machine()
    {
        await _python.RestoreAsync();
        Assert.Equal(
            $$"""
            {
              "version": 1,
              "python": {
                "target": "Flink 1.20, Python 3.11.7, glibc 2.17, x86_64",
                "requirements": [
                  "a>=1"
                ],
                "packages": {
                  "a": {
                    "version": "1.0",
                    "file": "a-1.0-py3-none-any.whl",
                    "sha256": "{{TestIndex.Sha256(_index.Wheels[0].ToBytes())}}",
                    "dependencies": [
                      "b",
                      "numpy"
                    ]
                  },
                  "b": {
                    "version": "1.0",
                    "file": "b-1.0-py3-none-any.whl",
                    "sha256": "{{TestIndex.Sha256(_index.Wheels[1].ToBytes())}}"
                  }
                }
              }
            }

            """,
            _python.Lock,
            ignoreLineEndingDifferences: true
        );
    }

    [Fact]
    public async Task A_project_with_nothing_to_bundle_asks_no_index_and_gets_no_lock()
    {
        Assert.Empty(await _python.Require("# nothing", "apache-flink").RestoreAsync());
        Assert.Empty(_index.Requests);
        Assert.False(File.Exists(_python.LockPath));
    }

    [Fact]
    public async Task A_current_lock_needs_no_request()
    {
        var first = await _python.RestoreAsync();
        _index.ForgetRequests();
        var again = await _python
            .Clean(keepCache: true)
            .Require("# moved", "A >= 1")
            .Set("RestoreLockedMode", true)
            .RestoreAsync();
        Assert.Equal(first.Select(wheel => wheel.Include), again.Select(wheel => wheel.Include));
        Assert.Equal([2, 2], again.Select(wheel => wheel.Location.Line));
        Assert.Empty(_index.Requests);
    }

    [Fact]
    public async Task Pins_are_kept_until_an_update_is_forced()
    {
        await _python.RestoreAsync();
        _index.Wheels.AddRange(new TestWheel("a", "2.0").Requires("b"), new("b", "2.0"));
        _index.YankedVersions.Add("1.0");
        Assert.Equal("a 1.0, b 1.0", await _python.Clean().VersionsAsync());
        Assert.Equal("a 2.0, b 1.0", await _python.Require("a>=2").VersionsAsync());
        Assert.Equal(
            "a 2.0, b 2.0",
            await _python.Set("RestoreForceEvaluate", true).VersionsAsync()
        );
    }

    [Fact]
    public async Task Another_machine_restores_the_same_lock_from_its_own_source()
    {
        await _python.RestoreAsync();
        var written = _python.Lock;
        _python.Clean().Set("PythonNoIndex", true).Set("RestoreLockedMode", true);
        await _python.FailsAsync(Problems.PackageNotFound, "pins 'a-1.0-py3-none-any.whl'");
        Assert.Equal("a 1.0, b 1.0", await _python.Offer(_index.Wheels).VersionsAsync());
        Assert.Equal(written, _python.Lock);
    }

    [Theory]
    [InlineData("a>=1")]
    [InlineData("a>=1\nc")]
    public async Task A_replaced_file_is_refused_even_when_resolving_again(string requirements)
    {
        await _python.RestoreAsync();
        var written = _python.Lock;
        _index.Wheels[1] = new TestWheel("b").WithFile("b.py", "changed");
        await _python
            .Clean()
            .Require(requirements)
            .FailsAsync(Problems.PythonDownloads.LockedHashMismatch, "b-1.0");
        Assert.Equal(written, _python.Lock);
    }

    [Fact]
    public async Task Locked_mode_says_what_has_changed()
    {
        await _python
            .Set("RestoreLockedMode", true)
            .FailsAsync(Problems.LockOutOfDate, "There is no");
        await _python.Set("RestoreLockedMode", false).RestoreAsync();
        _index.ForgetRequests();
        await _python
            .Set("RestoreLockedMode", true)
            .Set("GlibcVersion", "2.28")
            .FailsAsync(Problems.LockOutOfDate, "glibc 2.28");
        Assert.Equal(
            2,
            (
                await _python
                    .Set("GlibcVersion", "")
                    .Require("a>=1", "c")
                    .FailsAsync(Problems.LockOutOfDate, "now requires c")
            )
                .Location!
                .Line
        );
        await _python.Require().FailsAsync(Problems.LockOutOfDate);
        Assert.Empty(_index.Requests);
    }

    [Fact]
    public async Task A_wheel_named_by_path_is_locked_again_when_it_changes()
    {
        var own = new TestWheel("own");
        own.WriteTo(_python.Project.Root["app/dist"]);
        Assert.Equal(
            "own 1.0",
            await _python
                .Require()
                .Items($"<PythonPackage Include='dist/{own.FileName}' />")
                .VersionsAsync()
        );
        own.Requires("c").WriteTo(_python.Project.Root["app/dist"]);
        await _python
            .Set("RestoreLockedMode", true)
            .FailsAsync(Problems.LockOutOfDate, own.FileName);
        Assert.Equal(
            "c 1.0, own 1.0",
            await _python.Set("RestoreLockedMode", false).VersionsAsync()
        );
        Assert.DoesNotContain("dist", _python.Lock);
    }

    [Fact]
    public async Task A_damaged_wheel_in_the_cache_is_fetched_again()
    {
        var path = (await _python.RestoreAsync())[0].Include;
        await File.WriteAllTextAsync(path, "damaged", CurrentTest.Cancellation);
        Assert.Equal(
            _index.Wheels[0].ToBytes(),
            await File.ReadAllBytesAsync(
                (await _python.RestoreAsync())[0].Include,
                CurrentTest.Cancellation
            )
        );
    }

    [Fact]
    public async Task A_damaged_wheel_in_a_wheelhouse_is_refused()
    {
        var wheel = new TestWheel("own").WithFile("own.py", new string('x', 999));
        var bytes = wheel.ToBytes();
        bytes[40] ^= 0x10;
        await File.WriteAllBytesAsync(
            Path.Combine(_python.Wheelhouse, wheel.FileName),
            bytes,
            CurrentTest.Cancellation
        );
        await _python.Require("own").FailsAsync(Problems.CorruptArchive, "own.py");
    }

    [Fact]
    public async Task An_edited_lock_is_mended_or_refused()
    {
        await _python.RestoreAsync();
        var written = _python.Lock;
        _python.Project.Write(
            "flink.lock.json",
            written.Replace("\"b\": {", "\"c\": {").Replace("b-1.0", "c-1.0")
        );
        await _python
            .Set("RestoreLockedMode", true)
            .FailsAsync(Problems.LockOutOfDate, "it lacks b");
        await _python.Set("RestoreLockedMode", false).RestoreAsync();
        Assert.Equal(written, _python.Lock);

        _python.Project.Write("flink.lock.json", written.Replace("b-1.0", "../b-1.0"));
        await _python.FailsAsync(Problems.UnreadableLock, "'b'");
    }
}
