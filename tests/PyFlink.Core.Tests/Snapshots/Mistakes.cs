namespace PyFlink.Core.Tests.Snapshots;

/// <summary>Builds one project for each mistake, and keeps what each build reports.</summary>
internal sealed class Mistakes
{
    private readonly List<string> _sections = [];

    public Task BuildAsync(string mistake, Action<TestBuild> make) => BuildAsync(mistake, build =>
        {
            make(build);
            return Task.CompletedTask;
        });

    public Task BuildAsync(string mistake, Func<TestBuild, Task> make) =>
        AddAsync(mistake, async build =>
        {
            await make(build);
            await build.RunAsync();

            // Checks run side by side, so their order is not fixed.
            return build.Diagnostics.Select(each => each.ToString()).Order(StringComparer.Ordinal);
        });

    /// <param name="run">Gives the lines that the user sees.</param>
    public async Task AddAsync(string mistake, Func<TestBuild, Task<IEnumerable<string>>> run)
    {
        using var build = new TestBuild();
        var said = string.Concat((await run(build)).Select(line => line + "\n"));
        Assert.True(said.Contains("PYFL"), $"Nothing was reported: {mistake}");
        var scrubbed = Snapshot.Scrub(said, build.Project.Root).Replace("[TEMP]/app/", "");
        _sections.Add($"# {mistake}\n{scrubbed}");
    }

    public void Match(string family) => Snapshot.Matches($"Diagnostics/{family}", _sections);
}
