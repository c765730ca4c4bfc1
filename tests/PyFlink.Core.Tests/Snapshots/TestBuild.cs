using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Packaging.Libraries;
using PyFlink.Core.Platforms;
using PyFlink.Core.Platforms.OciDataFlow;

namespace PyFlink.Core.Tests.Snapshots;

/// <summary>Takes a project through the steps, in the order of the SDK's targets.</summary>
internal sealed class TestBuild : IDisposable
{
    private readonly List<ProjectItem> _results = [];

    /// <summary>An empty script, whose jars and wheels come only from folders beside it.</summary>
    public TestBuild()
    {
        Maven = TestMavenRepository.For(Project);
        Directory.CreateDirectory(Wheelhouse);
        Project.Variables["PIP_CONFIG_FILE"] = "/dev/null";
        Project.Set("PythonNoIndex", "true").Add("PythonWheelhouse", Wheelhouse);
        Project.Add("PythonFile", "main.py").Write("main.py", "");
    }

    public TestProject Project { get; } = new();

    public TestMavenRepository Maven { get; }

    public string Wheelhouse => Project.Root["wheels"];

    /// <summary>What the latest build reported.</summary>
    public List<Diagnostic> Diagnostics { get; } = [];

    public TestBuild With(string items)
    {
        Project.AddXml(items);
        return this;
    }

    public TestBuild Set(string property, string value)
    {
        Project.Set(property, value);
        return this;
    }

    public TestBuild Write(string file, string text)
    {
        Project.Write(file, text);
        return this;
    }

    public TestBuild Offer(params IEnumerable<TestWheel> wheels)
    {
        wheels.ToList().ForEach(wheel => wheel.WriteTo(Wheelhouse));
        return this;
    }

    public TestBuild Requiring(string requirements) =>
        With("""<PythonRequirements Include="requirements.txt" />""")
            .Write("requirements.txt", requirements);

    public TestBuild WithJar(string file, params (string Name, byte[] Content)[] entries)
    {
        Project.Add("JarReference", file).Write(file, TestZip.OfBytes(entries));
        return this;
    }

    public TestBuild WithNote(params string[] paragraphs)
    {
        Project.Items.RemoveAll(item => item.Include == "main.py");
        File.Delete(Project.Root["app/main.py"]);
        Project.Add("StudioNote", "note.zpln").Write("note.zpln", TestNote.Of(paragraphs));
        return this;
    }

    public TestBuild ForDataFlow() => Set("DeployTarget", "OciDataFlow").Set("SparkVersion", "3.5");

    /// <summary>The project with what the steps have handed on, and a log of its own.</summary>
    public BuildContext Context()
    {
        var context = Project.Context();
        return context with { Project = context.Project.With(_results) };
    }

    /// <summary>Stops after the first step that reports an error.</summary>
    public async Task RunAsync()
    {
        _results.Clear();
        Diagnostics.Clear();
        foreach (var step in Plan())
        {
            var context = Context();
            var succeeded = await context.Log.GuardAsync(async () =>
                _results.AddRange(await step(context, Cancellation))
            );
            Diagnostics.AddRange(context.Log.Reported);
            if (!succeeded)
            {
                return;
            }
        }
    }

    public void Dispose() => Project.Dispose();

    private static Task<IReadOnlyList<ProjectItem>> ExpandConnectorsAsync(
        BuildContext context,
        CancellationToken cancellation
    ) => KnownPlatforms.Of(context.Project).ExpandConnectorsAsync(context, cancellation);

    private static async Task<IReadOnlyList<ProjectItem>> BuildLibraryAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        await KnownPlatforms.Of(context.Project).BuildLibraryAsync(context, cancellation);
        return [];
    }

    private Step[] Plan()
    {
        if (Project.Properties.GetValueOrDefault("OutputType") == "Library")
        {
            return [BuildLibraryAsync];
        }

        if (Project.Properties.GetValueOrDefault("DeployTarget") == "OciDataFlow")
        {
            return [Steps.Wheels, PackagesRestore.RunAsync, Steps.Jars, Steps.Package];
        }

        var hasPackages = File.Exists(Project.Root["app/obj/project.assets.json"]);
        Step[] libraries = hasPackages ? [LibraryResolution.RunAsync] : [];
        return
        [
            .. libraries,
            Steps.Wheels,
            ExpandConnectorsAsync,
            Steps.Jars,
            Steps.Note,
            Steps.Shade,
            Steps.Package,
        ];
    }
}
