using PyFlink.Core.Engines.Flink;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Frontends.Studio.Analysis;
using PyFlink.Core.Frontends.Studio.Generation;
using PyFlink.Core.Frontends.Studio.Notes;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Packaging.Java;
using PyFlink.Core.Packaging.Shading;
using PyFlink.Core.Resolution.Maven;

namespace PyFlink.Core.Frontends.Studio;

/// <summary>The step that compiles a Scala note against Flink's Scala API and the project's jars.</summary>
internal static class ScalaCompilation
{
    public const string ItemKind = "ScalaNote";

    /// <summary>Flink 1.x is built for Scala 2.12.</summary>
    private const string DefaultScalaVersion = "2.12.20";

    /// <returns>The <c>JarReference</c> items for the shader: the note's classes, and the parts of the Scala API that they need.</returns>
    public static async Task<IReadOnlyList<ProjectItem>> RunAsync(BuildContext context, CancellationToken cancellation)
    {
        var project = context.Project;
        if (project.Items(ItemKind) is not [var note, ..] || !await JavaCompilation.RunAsync(context, cancellation))
        {
            return [];
        }

        List<string> jars = [.. ShadeInput.ReadAll(project).Select(input => input.Path)
            .Union(project.Items("ResolvedJar", "ProvidedJar").Select(jar => project.FullPath(jar.Include)))];
        return await new IncrementalStep(context, "CompileScala")
            .DependsOnProperties([.. Target.Properties, "ScalaVersion"])
            .DependsOnItems("MavenRepository")
            .DependsOnFiles([note.Include, .. jars])
            .RunAsync(() => CompileAsync(context, note, jars, cancellation));
    }

    internal static string JarPath(Project project) => project.IntermediatePath("studio-note.jar");

    private static async Task<StepResult> CompileAsync(
        BuildContext context, ProjectItem item, List<string> jars, CancellationToken cancellation)
    {
        var project = context.Project;
        var (runtime, java) = FindPrerequisites(context, item.Location);
        var scala = ReadScalaVersion(project["ScalaVersion"]);
        using var maven = new MavenSession(context);
        var compiler = await maven.FetchClassPathAsync([new("org.scala-lang", "scala-compiler", $"{scala}")], item.Location, cancellation);
        string[] apiNames = ["flink-streaming-scala", "flink-table-api-scala-bridge"];
        var apiArtifacts = apiNames.Select(name => new Artifact("org.apache.flink", $"{name}_{scala.ToString(2)}", runtime.Release));
        var api = await maven.FetchClassPathAsync(apiArtifacts, item.Location, cancellation);

        // Flink's own Scala library is the one that will run the code, so it comes before the compiler's.
        var libraries = api.Concat(compiler).DistinctBy(jar => jar.Artifact.Name).ToList();
        var known = PackagesAndClasses(api);
        var program = ScalaProgram.Generate(new ParsedNote(Note.Read(item.Include, item.Location)), known.Contains);
        var folder = new CompilerFolder(project.IntermediatePath("scalac"));
        var scalac = new Scalac(context, java, folder, [.. compiler.Select(jar => jar.Path!)]);
        if (!await scalac.CompileAsync(program, [.. libraries.Select(jar => jar.Path!), .. jars], cancellation))
        {
            return new([], []);
        }

        var classes = JarPath(project);
        folder.PackClasses(classes, cancellation);
        var resolved = project.Items("ResolvedJar").Where(jar => jar["Bundled"].Flag()).Select(jar => jar["ArtifactId"].Text).ToHashSet();
        var needed = libraries.Where(jar => IsBundled(jar.Artifact, runtime) && !resolved.Contains(jar.Artifact.Id));

        // The coordinates are for the bill of materials.
        List<ProjectItem> bundled =
        [
            ProjectItem.Create("JarReference", classes, item.Location),
            .. needed.Select(jar => ProjectItem.Create("JarReference", jar.Path!, item.Location)
                .With("GroupId", jar.Artifact.Group).With("ArtifactId", jar.Artifact.Id).With("Version", jar.Artifact.Version)),
        ];
        return new(bundled, bundled.Select(jar => jar.Include));
    }

    private static (FlinkRuntime Runtime, string Java) FindPrerequisites(BuildContext context, Location location)
    {
        var target = Target.Read(context.Project).Runtime;
        return (
            target is FlinkRuntime { Number.Major: 1 } flink ? flink : throw Problems.ScalaUnavailable.Exception(location,
                $"The note needs Flink's Scala API, which {target.Name} does not have.",
                "Set FlinkVersion to 1.20, or rewrite its Scala in Python."),
            context.Machine.FindJavaProgram("java") ?? throw Problems.ScalaUnavailable.Exception(location,
                "The note's Scala must be compiled, and the compiler needs Java, which was not found.",
                "Install Java 11 or later, and put it on the PATH or in JAVA_HOME."));
    }

    private static Version ReadScalaVersion(Setting setting) =>
        Version.TryParse(setting.Text ?? DefaultScalaVersion, out var version) && version is { Major: 2, Build: >= 0 }
            ? version
            : throw setting.Invalid($"Write a release of Scala 2, such as {DefaultScalaVersion}.");

    /// <summary>The service does not promise all of the Scala API. Where it has these classes after all, it loads its own.</summary>
    private static bool IsBundled(Artifact artifact, FlinkRuntime runtime) => artifact.Id == "scala-library"
        || (artifact.Group == "org.apache.flink" && artifact.Id.Contains("-scala", StringComparison.Ordinal)
            && !runtime.Provides(artifact.Group, artifact.Id));

    private static HashSet<string> PackagesAndClasses(IEnumerable<ResolvedArtifact> jars)
    {
        var names = new HashSet<string>();
        foreach (var jar in jars.Where(jar => jar.Artifact.Group == "org.apache.flink"))
        {
            using var reader = ZipReader.Open(jar.Path!);
            foreach (var entry in reader.Entries.Where(entry => entry.Name.EndsWith(".class", StringComparison.Ordinal)))
            {
                var name = entry.Name[..^".class".Length].Replace('/', '.');
                names.UnionWith([name, name[..Math.Max(0, name.LastIndexOf('.'))]]);
            }
        }

        return names;
    }
}
