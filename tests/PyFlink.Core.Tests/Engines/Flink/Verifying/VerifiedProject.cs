using PyFlink.Core.Platforms;

namespace PyFlink.Core.Tests.Engines.Flink.Verifying;

/// <summary>A cache that the rehearsals share, so that Java's classes are archived once.</summary>
public sealed class SharedCache : IDisposable
{
    internal TempFolder Folder { get; } = new();

    public void Dispose() => Folder.Dispose();
}

/// <summary>
/// A project that is built, and then started on a real Flink as the service would.
/// </summary>
internal sealed class VerifiedProject : IDisposable
{
    private readonly List<string> _output = [];

    public VerifiedProject(SharedCache cache, string flink = "1.20")
    {
        var engine = RealEngine.Flink(flink);
        engine.AddTo(Project.Variables);
        Project
            .Set("LocalPython", engine.Python)
            .Set("FetchRuntime", "false")
            .Set("FlinkVersion", flink)
            .Set("FlinkCachePath", cache.Folder.Path);

        // The rehearsal is on trial here, so the build lets through what it can tell too.
        Project.Set("WarningsNotAsErrors", "PYFL5040;PYFL5041");
        Project.Variables["IS_LOCAL"] = "the user's own";
    }

    public TestProject Project { get; } = new();

    public DiagnosticLog Log => Project.Log;

    public string Output => string.Join('\n', _output);

    public VerifiedProject With(string file, string text)
    {
        Project.Write(file, text);
        Project.Add(
            file.EndsWith(".py", StringComparison.Ordinal) ? "PythonFile" : "Content",
            file
        );
        return this;
    }

    /// <summary>Builds it, which must succeed.</summary>
    public async Task BuildAsync()
    {
        var context = Project.Context();
        var shaded = context.Project.With(await Steps.Shade(context, Cancellation));
        await Steps.Package(context with { Project = shaded }, Cancellation);
        Assert.False(Log.HasErrors, string.Join('\n', Log.Reported));
    }

    /// <summary>Verifies the last build, or a zip that the test has put in its place.</summary>
    public async Task VerifyAsync()
    {
        if (!File.Exists(Project.Root["app/bin/app.zip"]))
        {
            await BuildAsync();
        }

        await VerifyStep.RunAsync(Project.Context(), new(_output.Add, _ => { }), Cancellation);
    }

    /// <returns>The exit code.</returns>
    public async Task<int> RunAsServiceAsync()
    {
        await BuildAsync();
        var context = Project.Set("RunAsService", "true").Context();
        await using var flink = KnownPlatforms
            .Of(context.Project)
            .CreateLocalEngine(new(_output.Add, _ => { }), Cancellation);
        return await flink.RunAsync(context, [], Cancellation);
    }

    /// <summary>Asserts a finding of a few lines, at a place such as <c>main.py:3</c>.</summary>
    public void Has(Problem problem, string place, params string[] words)
    {
        var finding = Assert.Single(Log.Reported, each =>
            each.Code == problem.Code
            && $"{Path.GetFileName(each.Location?.File)}:{each.Location?.Line}" == place
        );
        Assert.All(words, word => Assert.Contains(word, finding.Text));
        Assert.InRange(finding.Text.Split('\n').Length, 1, 15);
    }

    public void Dispose() => Project.Dispose();
}
