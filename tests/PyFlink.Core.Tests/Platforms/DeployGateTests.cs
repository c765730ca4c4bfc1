using PyFlink.Core.Platforms;
using PyFlink.Core.Tests.Engines.Local;

namespace PyFlink.Core.Tests.Platforms;

public sealed class DeployGateTests : IDisposable
{
    private readonly TestProject _project = new TestProject().WithZip().WithProperties();
    private readonly List<string> _said = [];

    public void Dispose() => _project.Dispose();

    [Fact]
    public async Task With_no_Flink_at_hand_it_is_skipped_and_nothing_is_fetched()
    {
        await using var mirror = await LoopbackServer.StartAsync(_ => Task.CompletedTask);
        _project
            .Set("JavaDownloadMirror", $"{mirror.Url}")
            .Set("PythonIndexUrl", $"{mirror.Url}")
            .Set("PythonDownloadMirror", $"{mirror.Url}");

        Assert.True(await PassesAsync());

        _project.Log.Has(Problems.VerificationSkipped, "no Flink yet");
        Assert.Empty(mirror.Requests);
    }

    [Fact]
    public async Task Turned_off_it_says_nothing()
    {
        _project.Set("VerifyBeforeDeploy", "false");

        Assert.True(await PassesAsync());
        Assert.Empty(_said);
        _project.Log.IsSilent();
    }

    [Fact]
    public async Task Asked_for_it_is_never_skipped()
    {
        _project.Set("VerifyBeforeDeploy", "true").Set("FetchRuntime", "false");

        await Expect.ThrowsAsync(Problems.UnsuitableJava, PassesAsync);
    }

    private Task<bool> PassesAsync() =>
        DeployGate.PassesAsync(KnownPlatforms.All[0], _project.Context(), _said.Add, Cancellation);
}
