namespace PyFlink.EndToEnd.Tests;

public sealed class KlioTests(PackedSdk sdk)
{
    [Fact]
    public async Task The_target_shows_the_diff_and_writes_only_when_asked()
    {
        using var workspace = new Workspace(sdk).CopySample("Klio").WriteProject();

        Assert.Contains(
            "+    - beam_fn_api",
            await workspace.RunAsync("msbuild", "-t:MigrateKlio")
        );
        Assert.DoesNotContain("beam_fn_api", File.ReadAllText(workspace["klio-job.yaml"]));

        await workspace.RunAsync(
            "msbuild",
            "-t:MigrateKlio",
            "-p:KlioWrite=true",
            "-p:KlioClean=true"
        );
        Assert.Contains("beam_fn_api", File.ReadAllText(workspace["klio-job.yaml"]));
        Assert.DoesNotContain("setup.py", File.ReadAllText(workspace["Dockerfile"]));
    }
}
