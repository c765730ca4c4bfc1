using System.Text;
using PyFlink.Core.Platforms.ManagedFlink;

namespace PyFlink.Core.Tests.Engines.Flink.Rules;

/// <summary>
/// A project that is shaded, checked and zipped, with jars and wheels that need no resolving.
/// </summary>
internal sealed class TestApplication : IDisposable
{
    public const string Formats = "org.apache.flink.table.factories.DeserializationFormatFactory";
    public const string FileFormats =
        "org.apache.flink.connector.file.table.factories.BulkWriterFormatFactory";

    public TestApplication() => With("main.py", "");

    public TestProject Project { get; } = new();

    public static (string Name, byte[] Content) Class(string name, int java = 8) =>
        new TestClass(name) { JavaVersion = java }.Entry;

    public static (string Name, byte[] Content) Text(string name, string text) =>
        (name, Encoding.UTF8.GetBytes(text));

    /// <summary>The entries of factories, with the service file that lists them.</summary>
    public static (string Name, byte[] Content)[] Listed(params TestClass[] factories) =>
        [
            .. factories.Select(factory => factory.Entry),
            TestClass.Service(
                TestClass.FactoryInterface,
                [.. factories.Select(factory => factory.Name)]
            ),
        ];

    public static string Table(string options) =>
        $"t_env.execute_sql(\"\"\"CREATE TABLE t (a INT) WITH ({options})\"\"\")\n";

    public TestApplication With(string name, string text) =>
        With(name, Encoding.UTF8.GetBytes(text));

    public TestApplication With(string name, byte[] content)
    {
        Project.Write(name, content);
        Project.Items.RemoveAll(item => item.Include == name);
        Project.Add(
            name.EndsWith(".py", StringComparison.Ordinal) ? "PythonFile" : "Content",
            name
        );
        return this;
    }

    public TestApplication WithJar(
        string coordinates,
        params (string Name, byte[] Content)[] entries
    )
    {
        var parts = coordinates.Split(':');
        Project.Add(
            "ResolvedJar",
            Project.Root.Write($"jars/{parts[1]}.jar", TestZip.OfBytes(entries)),
            ("GroupId", parts[0]),
            ("ArtifactId", parts[1]),
            ("Version", parts[2]),
            ("Bundled", "true"),
            ("Direct", "true")
        );
        return this;
    }

    public TestApplication WithWheel(TestWheel wheel)
    {
        Project.Items.Add(wheel.Resolved(Project.Root["wheels"]).ToItem());
        return this;
    }

    public TestApplication WithItems(string xml)
    {
        Project.AddXml(xml);
        return this;
    }

    public TestApplication On(string flink)
    {
        Project.Set("FlinkVersion", flink);
        return this;
    }

    /// <param name="main">The entry script, unless the one already there is to stay.</param>
    /// <returns>What the checks and the zip's step reported.</returns>
    public async Task<DiagnosticLog> BuildAsync(string? main = null)
    {
        if (main is not null)
        {
            Project.Write("main.py", main);
        }

        var shaded = await Steps.Shade(Project.Context(), Cancellation);
        var context = Project.Context();
        await ApplicationZip.RunAsync(
            context with
            {
                Project = context.Project.With(shaded),
            },
            Cancellation
        );
        return context.Log;
    }

    public void Dispose() => Project.Dispose();
}

internal static class Verdicts
{
    /// <summary>The only thing reported.</summary>
    public static Diagnostic Only(
        this DiagnosticLog log,
        Problem problem,
        Severity severity,
        params string[] fragments
    )
    {
        Assert.True(
            log.Reported.Count == 1,
            "Expected one diagnostic, got:\n" + string.Join('\n', log.Reported)
        );
        Assert.Equal(severity, log.Reported[0].Severity);
        return log.Has(problem, fragments);
    }

    public static Diagnostic Fails(
        this DiagnosticLog log,
        Problem problem,
        params string[] fragments
    ) => log.Only(problem, Severity.Error, fragments);

    public static Diagnostic Warns(
        this DiagnosticLog log,
        Problem problem,
        params string[] fragments
    ) => log.Only(problem, Severity.Warning, fragments);

    public static void At(this Diagnostic diagnostic, string file, int line) =>
        Assert.Equal(
            $"{file}:{line}",
            $"{Path.GetFileName(diagnostic.Location?.File)}:{diagnostic.Location?.Line}"
        );
}
