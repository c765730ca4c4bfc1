using PyFlink.Core.Engines.Flink;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Platforms;
using PyFlink.Core.Platforms.ManagedFlink;
using PyFlink.Core.Resolution.Maven;
using PyFlink.Core.Resolution.Maven.Poms;

namespace PyFlink.Core.Frontends.Import;

/// <summary>Writes the project that builds what a POM builds, and reports the rest.</summary>
internal static class PomImport
{
    private static readonly string[] UnderstoodPlugins = DataTable.Words(
        "shade assembly jar compiler resources clean surefire install deploy enforcer"
    );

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
        var usual = ServiceRuntimes.Default.Engine;
        var first = await LoadAsync(path, usual, machine, cancellation);
        var wanted = RuntimeChoice.BuiltFor(first);
        var engine = RuntimeChoice.Nearest(wanted, first.Root.Location, "The POM", log).Engine;
        var pom = await LoadAsync(path, engine, machine, cancellation);
        var project = new ProjectFile();
        project.Set(FlinkProperties.FlinkVersion, engine.Version);
        AddAll(new(pom, project, folder, log), engine);

        var projectPath = Path.Combine(folder, ProjectFile.FileName(pom.Artifact.Id));
        project.Create(projectPath);
        return projectPath;
    }

    /// <summary>For a POM that builds the whole zip.</summary>
    /// <param name="script">The entry's full path, if that is known.</param>
    public static void AddAll(Translation translation, Engine engine, string? script = null)
    {
        var (pom, project, _, _) = translation;
        var pipFolders = new PipFolders(translation);
        var assembly = new AssemblyImport(translation, pipFolders);
        var options = new RunOptionImport(translation, assembly, script);
        if (options.Entry is { } entry)
        {
            project.Set(BuildProperties.PythonEntry, entry);
        }

        var release = pom.Artifact.Version.Split('-')[0];
        if (Version.TryParse(release, out var version) && version.ToString() != "1.0.0")
        {
            project.Set(DotnetProperties.Version, pom.Artifact.Version);
        }

        AddJar(translation, engine);
        assembly.Run();
        options.AddJar();
        options.AddPythonPath(pipFolders);
    }

    /// <summary>All that goes into the fat jar.</summary>
    public static void AddJar(Translation translation, Engine engine)
    {
        var shade = new ShadeImport(translation);
        DependencyImport.Run(translation, engine, shade);
        shade.Run();
        AddJava(translation);
        ReportTheRest(translation);
    }

    public static async Task<Pom> LoadAsync(
        string path,
        Engine engine,
        Machine machine,
        CancellationToken cancellation
    )
    {
        // As in a build, FlinkCachePath and the like may be variables.
        var properties = machine
            .Variables.DistinctBy(pair => pair.Key.ToUpperInvariant())
            .ToDictionary(StringComparer.OrdinalIgnoreCase);
        properties[FlinkProperties.FlinkVersion.Name] = engine.Version;
        var project = new Project(
            new ProjectSource(path),
            properties,
            [],
            KnownPlatforms.ReadTarget
        );
        using var maven = new MavenSession(new(project, machine, new()));
        var pom = await maven.LoadPomAsync(path, importBoms: false, cancellation);
        return pom.Root.Name == "project"
            ? pom
            : throw Problems.InvalidPom.Exception(
                pom.Root.Location,
                $"The file is not a POM: its root is <{pom.Root.Name}>.",
                "Name the application's pom.xml."
            );
    }

    private static void AddJava(Translation translation)
    {
        bool HasFiles(string folder, string pattern)
        {
            var path = translation.FullPath(folder);
            return Directory.Exists(path)
                && Directory.EnumerateFiles(path, pattern, SearchOption.AllDirectories).Any();
        }

        var pom = translation.Pom;
        var build = pom.Root["build"];
        var sources = pom.Expand(build?.Value("sourceDirectory") ?? "src/main/java");
        if (translation.HasUnusedJava)
        {
            var cause = "The Java sources are a program of their own, and are left out.";
            translation.Explain(
                pom.Root.Location,
                cause,
                "If the job needs them, add a JavaSource."
            );
        }
        else if (HasFiles(sources, "*.java"))
        {
            var pattern = translation.ProjectPath(sources) + "/**/*.java";
            translation.Project.AddFiles(ItemKinds.JavaSource, pattern, []);
        }

        var resources = build?.List("resources", "resource").ToList() ?? [];
        foreach (var resource in resources.DefaultIfEmpty(pom.Root with { Children = [] }))
        {
            var folder = pom.Expand(resource.Value("directory") ?? "src/main/resources");
            var path = translation.ProjectPath(folder);
            if (!HasFiles(folder, "*"))
            {
                continue;
            }

            var choice = resource["includes"] ?? resource["excludes"] ?? resource["targetPath"];
            if (choice is null && !resource.Flag("filtering") && path != ".")
            {
                translation.Project.AddJarResources(path);
            }
            else
            {
                var what = $"the jar's resources in {path}, which are picked or filtered";
                var fix = "Zip them as a jar, and name it in a JarReference.";
                translation.Lose(resource.Location, what, fix);
            }
        }
    }

    private static void ReportTheRest(Translation translation)
    {
        void Lose(Tag tag, string what, string fix) => translation.Lose(tag.Location, what, fix);

        var pom = translation.Pom;
        foreach (var plugin in pom.Plugins())
        {
            var id = plugin.Value("artifactId");
            if (!UnderstoodPlugins.Any(name => id == $"maven-{name}-plugin"))
            {
                var fix = "If the zip needs its work, do that in an MSBuild target.";
                Lose(plugin, $"the plugin {id}", fix);
            }
        }

        var profiles = pom.Root.List("profiles", "profile");
        foreach (var profile in profiles.Where(profile => !pom.IsActive(profile)))
        {
            var what = $"the profile '{profile.Value("id")}', which is not active";
            Lose(profile, what, "If you use it, add its items under a Condition.");
        }

        var modules = pom.Root.List("modules", "module");
        foreach (var module in modules.Where(_ => !translation.IsPartOfFolder))
        {
            Lose(module, $"the module {module.Text}", "Import its own pom.xml.");
        }

        foreach (var extension in pom.Root["build"]?.List("extensions", "extension") ?? [])
        {
            var what = $"the extension {extension.Value("artifactId")}";
            Lose(extension, what, "Write out the properties that it sets.");
        }
    }
}
