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

/// <summary>The step that compiles a Scala note against Flink's Scala API and the project's jars.</summary>
internal static class ScalaCompilation
{
    /// <returns>The <c>JarReference</c> items for the shader: the note's classes, and the parts of the Scala API that they need.</returns>
    public static async Task<IReadOnlyList<ProjectItem>> RunAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        if (
            context.Project.Results<ScalaNote>() is []
            || !await JavaCompilation.RunAsync(context, cancellation)
        )
        {
            return [];
        }

        return await new IncrementalStep(context, "CompileScala").RunForItemsAsync(
            CompileAsync,
            cancellation
        );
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
        var compiler = await maven.FetchClassPathAsync(
            [new("org.scala-lang", "scala-compiler", $"{scala}")],
            item.Location,
            cancellation
        );
        string[] apiNames = ["flink-streaming-scala", "flink-table-api-scala-bridge"];
        var apiArtifacts = apiNames.Select(name => new Artifact(
            "org.apache.flink",
            $"{name}_{scala.ToString(2)}",
            engine.Release
        ));
        var api = await maven.FetchClassPathAsync(apiArtifacts, item.Location, cancellation);

        // Flink's own Scala library is the one that will run the code, so it comes before the compiler's.
        var libraries = api.Concat(compiler).DistinctBy(jar => jar.Artifact.Name).ToList();
        var known = PackagesAndClasses(api);
        var program = ScalaProgram.Generate(
            new ParsedNote(Note.Read(item.Path, item.Location)),
            known.Contains
        );
        var folder = new CompilerFolder(project.IntermediatePath("scalac"));
        var scalac = new Scalac(context, java, folder, [.. compiler.Select(jar => jar.Path!)]);
        if (
            !await scalac.CompileAsync(
                program,
                [.. libraries.Select(jar => jar.Path!), .. jars],
                cancellation
            )
        )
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

        // The metadata is for the bill of materials.
        return
        [
            ProjectItem
                .Create(ItemKinds.JarReference, classes, item.Location)
                .With("IsOwnCode", true),
            .. needed.Select(jar =>
                ProjectItem
                    .Create(ItemKinds.JarReference, jar.Path!, item.Location)
                    .With("GroupId", jar.Artifact.Group)
                    .With("ArtifactId", jar.Artifact.Id)
                    .With("Version", jar.Artifact.Version)
            ),
        ];
    }

    private static (FlinkEngine Engine, string Java) FindPrerequisites(
        BuildContext context,
        Location location
    )
    {
        var target = context.Project.Target.Engine;
        return (
            target is FlinkEngine { Number.Major: 1 } flink
                ? flink
                : throw Problems.ScalaUnavailable.Exception(
                    location,
                    $"The note needs Flink's Scala API, which {target.Name} does not have.",
                    "Set FlinkVersion to 1.20, or rewrite its Scala in Python."
                ),
            context.Machine.FindJavaProgram("java")
                ?? throw Problems.ScalaUnavailable.Exception(
                    location,
                    "The note's Scala must be compiled, and the compiler needs Java, which was not found.",
                    "Install Java 11 or later, and put it on the PATH or in JAVA_HOME."
                )
        );
    }

    private static Version ReadScalaVersion(Setting setting) =>
        Version.TryParse(setting.Text, out var version) && version is { Major: 2, Build: >= 0 }
            ? version
            : throw setting.Invalid(
                $"Write a release of Scala 2, such as {StudioProperties.ScalaVersion.Default}."
            );

    /// <summary>The service does not promise all of the Scala API. Where it has these classes after all, it loads its own.</summary>
    private static bool IsBundled(Artifact artifact, FlinkEngine engine) =>
        artifact.Id == "scala-library"
        || (
            artifact.Group == "org.apache.flink"
            && artifact.Id.Contains("-scala", StringComparison.Ordinal)
            && !engine.Provides(artifact.Group, artifact.Id)
        );

    private static HashSet<string> PackagesAndClasses(IEnumerable<ResolvedArtifact> jars)
    {
        var names = new HashSet<string>();
        foreach (var jar in jars.Where(jar => jar.Artifact.Group == "org.apache.flink"))
        {
            using var reader = ZipReader.Open(jar.Path!);
            foreach (
                var entry in reader.Entries.Where(entry =>
                    entry.Name.EndsWith(".class", StringComparison.Ordinal)
                )
            )
            {
                var name = entry.Name[..^".class".Length].Replace('/', '.');
                names.UnionWith([name, name[..Math.Max(0, name.LastIndexOf('.'))]]);
            }
        }

        return names;
    }
}
