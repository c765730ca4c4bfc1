using System.Text;
using PyFlink.Core.Formats.Jvm;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Packaging.Shading;

namespace PyFlink.Core.Tests.Packaging.Shading;

/// <summary>A project to add jars to, and the two steps to run on it.</summary>
public abstract class ShadingTest : IDisposable
{
    protected const string Manifest = JarManifest.EntryName;

    protected static (string, byte[]) MultiRelease =>
        File(Manifest, "Manifest-Version: 1.0\r\nMulti-Release: true\r\n\r\n");

    private protected TestProject Project { get; } = new();

    protected string FatJar => Project.Root["app/bin/pyflink-dependencies.jar"];

    public void Dispose()
    {
        Project.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>
    /// Runs both steps as a build does, and returns the project with their items.
    /// </summary>
    internal static async Task<Project> RunStepsAsync(TestProject project)
    {
        var context = project.Context();
        context = context with
        {
            Project = context.Project.With([
                await MultiReleaseStrip.RunAsync(context, Cancellation),
            ]),
        };
        return context.Project.With(await JarShading.RunAsync(context, Cancellation));
    }

    protected static (string Name, byte[] Content) File(string name, string text = "") =>
        (name, Encoding.UTF8.GetBytes(text));

    protected static (string Name, byte[] Content) Class(string name, params string[] strings) =>
        new TestClass(name) { Strings = strings }.Entry;

    protected static string[] Names(OrderedDictionary<string, byte[]> jar) =>
        [.. jar.Keys.Where(name => name != Manifest)];

    /// <summary>A class's string constants, in order.</summary>
    protected static string[] Strings(byte[] classFile)
    {
        var pool = new ConstantPool(classFile);
        return
        [
            .. Enumerable
                .Range(1, pool.Count)
                .Where(index => pool.KindOf(index) == ConstantKind.String)
                .Select(index => pool.TextOf(index, ConstantKind.String)),
        ];
    }

    /// <summary>Adds lib/NAME.jar as a <c>JarReference</c>.</summary>
    protected string Jar(string name, params (string Name, byte[] Content)[] entries)
    {
        Project.Add("JarReference", $"lib/{name}.jar");
        return Project.Write($"lib/{name}.jar", TestZip.OfBytes(entries));
    }

    /// <summary>Adds org.example:NAME:1.0 as a bundled <c>ResolvedJar</c>.</summary>
    protected void Artifact(
        string name,
        bool direct,
        params (string Name, byte[] Content)[] entries
    ) =>
        Project.Add(
            "ResolvedJar",
            Project.Root.Write($"cache/{name}-1.0.jar", TestZip.OfBytes(entries)),
            ("GroupId", "org.example"),
            ("ArtifactId", name),
            ("Version", "1.0"),
            ("Bundled", "true"),
            ("Direct", $"{direct}")
        );

    /// <summary>Adds a <c>JavaSource</c>, and skips the test when there is no javac.</summary>
    protected string Source(string path, string text)
    {
        Project.Variables["PATH"] = Path.GetDirectoryName(Judges.Command("javac").Program)!;
        Project.Add("JavaSource", path);
        return Project.Write(path, text);
    }

    protected async Task<OrderedDictionary<string, byte[]>> ShadeAsync()
    {
        await RunStepsAsync(Project);
        Assert.False(Project.Log.HasErrors, string.Join('\n', Project.Log.Reported));
        return TestZip.Read(FatJar);
    }

    protected async Task<string> RunJavaAsync(string mainClass) =>
        (await Judges.RunAsync("java", "-Xverify:all", "-cp", FatJar, mainClass)).Trim();
}
