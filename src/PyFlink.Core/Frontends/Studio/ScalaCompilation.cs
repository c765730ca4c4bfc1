using PyFlink.Core.Engines.Flink;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Frontends.Studio.Analysis;
using PyFlink.Core.Frontends.Studio.Generation;
using PyFlink.Core.Frontends.Studio.Notes;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Packaging.Java;
using PyFlink.Core.Packaging.Shading;
using PyFlink.Core.Resolution.Locking;
using PyFlink.Core.Resolution.Maven;

namespace PyFlink.Core.Frontends.Studio;

/// <summary>The step that compiles a Scala note against Flink and the project's jars.</summary>
internal static class ScalaCompilation
{
    private const string FlinkGroup = "org.apache.flink";

    /// <returns>The jars to shade: the note's classes, and the Scala API that they need.</returns>
    public static async Task<IReadOnlyList<ProjectItem>> RunAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        var hasScala = context.Project.Results<ScalaNote>() is not [];
        if (!hasScala || !await JavaCompilation.RunAsync(context, cancellation))
        {
            return [];
        }

        var step = new IncrementalStep(context, "CompileScala");
        return await step.RunForItemsAsync(CompileAsync, cancellation);
    }

    private static async Task<IReadOnlyList<ProjectItem>> CompileAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        var project = context.Project;
        var item = project.Results<ScalaNote>()[0];
        var jars = ShadeInput
            .ReadAll(project)
            .Select(input => input.Path)
            .Union(JarRestore.CompileClassPath(project));
        var (engine, java) = FindPrerequisites(context, item.Location);
        var scala = ReadScalaVersion(project[StudioProperties.ScalaVersion]);
        using var maven = new MavenSession(context);
        Artifact[] compilerArtifacts = [new("org.scala-lang", "scala-compiler", $"{scala}")];
        Artifact[] apiArtifacts =
        [
            new(FlinkGroup, $"flink-streaming-scala_{scala.ToString(2)}", engine.Release),
            new(FlinkGroup, $"flink-table-api-scala-bridge_{scala.ToString(2)}", engine.Release),
        ];
        var compiler = await maven.FetchClassPathAsync(
            compilerArtifacts,
            item.Location,
            cancellation
        );
        var api = await maven.FetchClassPathAsync(apiArtifacts, item.Location, cancellation);

        // Flink's own Scala library will run the code, so it comes before the compiler's.
        var libraries = api.Concat(compiler).DistinctBy(jar => jar.Artifact.Name).ToList();
        var known = PackagesAndClasses(api);
        var note = new ParsedNote(Note.Read(item.Path, item.Location));
        var program = ScalaProgram.Generate(note, known.Contains);
        var folder = new CompilerFolder(project.IntermediatePath("scalac"));
        var scalac = new Scalac(context, java, folder, [.. compiler.Select(jar => jar.Path!)]);
        string[] classPath = [.. libraries.Select(jar => jar.Path!), .. jars];
        if (!await scalac.CompileAsync(program, classPath, cancellation))
        {
            return [];
        }

        var classes = project.IntermediatePath("studio-note.jar");
        folder.PackClasses(classes, cancellation);
        var resolved = project
            .Results<ResolvedJar>()
            .Where(jar => jar.Bundled)
            .Select(jar => jar.ArtifactId)
            .ToHashSet();
        var needed = libraries.Where(jar =>
            IsBundled(jar.Artifact, engine) && !resolved.Contains(jar.Artifact.Id)
        );

        var own = ProjectItem.Create(ItemKinds.JarReference, classes, item.Location);
        return [own.With("IsOwnCode", true), .. needed.Select(jar => ItemOf(jar, item.Location))];
    }

    /// <summary>The metadata is for the bill of materials.</summary>
    private static ProjectItem ItemOf(ResolvedArtifact jar, Location location) =>
        ProjectItem
            .Create(ItemKinds.JarReference, jar.Path!, location)
            .With("GroupId", jar.Artifact.Group)
            .With("ArtifactId", jar.Artifact.Id)
            .With("Version", jar.Artifact.Version);

    private static (FlinkEngine Engine, string Java) FindPrerequisites(
        BuildContext context,
        Location location
    )
    {
        var target = context.Project.Target.Engine;
        if (target is not FlinkEngine { Number.Major: 1 } flink)
        {
            throw Problems.ScalaUnavailable.Exception(
                location,
                $"The note needs Flink's Scala API, which {target.Name} does not have.",
                "Set FlinkVersion to 1.20, or rewrite its Scala in Python."
            );
        }

        var java = context.Machine.FindJavaProgram("java")
            ?? throw Problems.ScalaUnavailable.Exception(
                location,
                "The note's Scala must be compiled, and the compiler needs Java, "
                    + "which was not found.",
                "Install Java 11 or later, and put it on the PATH or in JAVA_HOME."
            );
        return (flink, java);
    }

    private static Version ReadScalaVersion(Setting setting) =>
        Version.TryParse(setting.Text, out var version) && version is { Major: 2, Build: >= 0 }
            ? version
            : throw setting.Invalid(
                $"Write a release of Scala 2, such as {StudioProperties.ScalaVersion.Default}."
            );

    /// <summary>The service does not promise all of the Scala API. Its own classes win.</summary>
    private static bool IsBundled(Artifact artifact, FlinkEngine engine) =>
        artifact.Id == "scala-library"
        || (
            artifact.Group == FlinkGroup
            && artifact.Id.Contains("-scala", StringComparison.Ordinal)
            && !engine.Provides(artifact.Group, artifact.Id)
        );

    private static HashSet<string> PackagesAndClasses(IEnumerable<ResolvedArtifact> jars)
    {
        var names = new HashSet<string>();
        foreach (var jar in jars.Where(jar => jar.Artifact.Group == FlinkGroup))
        {
            using var reader = ZipReader.Open(jar.Path!);
            var all = reader.Entries.Select(entry => entry.Name);
            foreach (
                var file in all.Where(name => name.EndsWith(".class", StringComparison.Ordinal))
            )
            {
                var name = file[..^".class".Length].Replace('/', '.');
                names.UnionWith([name, name[..Math.Max(0, name.LastIndexOf('.'))]]);
            }
        }

        return names;
    }
}
