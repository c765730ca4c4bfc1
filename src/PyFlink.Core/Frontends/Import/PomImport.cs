using System.Text.RegularExpressions;
using PyFlink.Core.Engines.Flink;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Platforms;
using PyFlink.Core.Platforms.ManagedFlink;
using PyFlink.Core.Resolution.Maven;
using PyFlink.Core.Resolution.Maven.Poms;

namespace PyFlink.Core.Frontends.Import;

/// <summary>Writes the project that builds what a POM builds, and reports whatever has no equivalent.</summary>
internal static partial class PomImport
{
    private static readonly string[] UnderstoodPlugins =
    [
        "shade",
        "assembly",
        "jar",
        "compiler",
        "resources",
        "clean",
        "surefire",
        "install",
        "deploy",
        "enforcer",
    ];

    /// <returns>The project's path.</returns>
    public static async Task<string> RunAsync(
        string path,
        string folder,
        Machine machine,
        DiagnosticLog log,
        CancellationToken cancellation
    )
    {
        // Profiles depend on the runtime's Java, and only the POM can say which runtime that is.
        var engine = ChooseRuntime(
            await LoadAsync(path, ServiceRuntimes.Default.Engine.Version, machine, cancellation),
            log
        );
        var translation = new Translation(
            await LoadAsync(path, engine.Version, machine, cancellation),
            new(),
            folder,
            log
        );
        var (shade, options, pipFolders) = (
            new ShadeImport(translation),
            new RunOptionImport(translation),
            new PipFolders(translation)
        );
        translation.Project.Set("FlinkVersion", engine.Version);
        translation.Project.Set("PythonEntry", options.Entry);
        if (
            Version.TryParse(translation.Pom.Artifact.Version.Split('-')[0], out var version)
            && version.ToString() != "1.0.0"
        )
        {
            translation.Project.Set("Version", translation.Pom.Artifact.Version);
        }

        DependencyImport.Run(translation, engine, shade);
        shade.Run();
        AddJava(translation);
        new AssemblyImport(translation, pipFolders).Run();
        options.AddJar();
        options.AddPythonPath(pipFolders);
        ReportTheRest(translation);

        var project = Path.Combine(folder, ProjectFile.FileName(translation.Pom.Artifact.Id));
        translation.Project.Create(project);
        return project;
    }

    private static async Task<Pom> LoadAsync(
        string path,
        string flinkVersion,
        Machine machine,
        CancellationToken cancellation
    )
    {
        // As in a build, FlinkCachePath and the like may be variables.
        var properties = machine
            .Variables.DistinctBy(pair => pair.Key.ToUpperInvariant())
            .ToDictionary(StringComparer.OrdinalIgnoreCase);
        properties[FlinkProperties.FlinkVersion.Name] = flinkVersion;
        using var maven = new MavenSession(
            new(
                new(new ProjectSource(path), properties, [], KnownPlatforms.ReadTarget),
                machine,
                new()
            )
        );
        var pom = await maven.LoadPomAsync(path, importBoms: false, cancellation);
        return pom.Root.Name == "project"
            ? pom
            : throw Problems.InvalidPom.Exception(
                pom.Root.Location,
                $"The file is not a POM: its root is <{pom.Root.Name}>.",
                "Name the application's pom.xml."
            );
    }

    /// <summary>The last major and minor in 1.20.0, 5.0.0-1.20 or iceberg-flink-runtime-1.20.</summary>
    [GeneratedRegex(@"(?:^|-|flink)([12]\.[0-9]{1,2})(?:\.[0-9]+|-bundle)?(?:-SNAPSHOT)?$")]
    private static partial Regex FlinkVersionIn();

    private static Engine ChooseRuntime(Pom pom, DiagnosticLog log)
    {
        var declared = pom.Properties()
            .Where(tag => tag.Name is "flink.version" or "flink.major.version")
            .Select(tag => tag.Text);
        var implied = pom
            .DeclaredDependencies.Concat(pom.DeclaredManagement)
            .Where(each => each.Id.Contains("flink", StringComparison.Ordinal))
            .Select(each => each.Group == "org.apache.flink" ? each.Version ?? "" : each.Id);
        Version? Newest(IEnumerable<string> texts) =>
            texts
                .Select(text => FlinkVersionIn().Match(text))
                .Where(match => match.Success)
                .Max(match => new Version(match.Groups[1].Value));

        var all = ServiceRuntimes.All().ConvertAll(runtime => runtime.Engine);
        var wanted = Newest(declared) ?? Newest(implied);
        var engine = all.Find(each =>
            wanted is null
                ? each.Version == FlinkProperties.FlinkVersion.Default
                : each.Number >= wanted
        ) ?? all[^1];
        if (engine.Number != wanted)
        {
            log.Report(
                Problems.NotImported.At(
                    pom.Root.Location,
                    wanted is null
                        ? "The POM does not say which Flink it is for."
                        : $"The service has no Flink {wanted}.",
                    $"FlinkVersion is {engine.Version}: check that it is your application's runtime."
                )
            );
        }

        return engine;
    }

    private static void AddJava(Translation translation)
    {
        var (pom, project, _, _) = translation;
        bool HasFiles(string folder, string pattern) =>
            Directory.Exists(translation.FullPath(folder))
            && Directory
                .EnumerateFiles(translation.FullPath(folder), pattern, SearchOption.AllDirectories)
                .Any();

        var sources = pom.Expand(pom.Root["build"]?.Value("sourceDirectory") ?? "src/main/java");
        if (HasFiles(sources, "*.java"))
        {
            project.AddFiles("JavaSource", translation.ProjectPath(sources) + "/**/*.java", []);
        }

        var resources = pom.Root["build"]
            ?.List("resources", "resource")
            .Select(each => pom.Expand(each.Value("directory") ?? "."))
            ?? [];
        foreach (
            var folder in resources
                .DefaultIfEmpty("src/main/resources")
                .Where(folder => HasFiles(folder, "*"))
        )
        {
            translation.Lose(
                pom.Root["build"]?.Location ?? pom.Root.Location,
                $"the jar's resources in {translation.ProjectPath(folder)}",
                "Zip them as a jar, and name it in a JarReference."
            );
        }
    }

    private static void ReportTheRest(Translation translation)
    {
        var root = translation.Pom.Root;
        foreach (var plugin in translation.Pom.Plugins())
        {
            if (
                plugin.Value("artifactId") is var id
                && !UnderstoodPlugins.Any(name => id == $"maven-{name}-plugin")
            )
            {
                translation.Lose(
                    plugin.Location,
                    $"the plugin {id}",
                    "If the zip needs its work, do that in an MSBuild target."
                );
            }
        }

        foreach (
            var profile in root.List("profiles", "profile")
                .Where(profile => !translation.Pom.IsActive(profile))
        )
        {
            translation.Lose(
                profile.Location,
                $"the profile '{profile.Value("id")}', which is not active",
                "If you use it, add its items under a Condition."
            );
        }

        foreach (var module in root.List("modules", "module"))
        {
            translation.Lose(
                module.Location,
                $"the module {module.Text}",
                "Import its own pom.xml."
            );
        }

        foreach (var extension in root["build"]?.List("extensions", "extension") ?? [])
        {
            translation.Lose(
                extension.Location,
                $"the extension {extension.Value("artifactId")}",
                "Write out the properties that it sets."
            );
        }
    }
}
