using System.Text.RegularExpressions;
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
internal static partial class PomImport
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
        var engine = ChooseRuntime(await LoadAsync(path, usual, machine, cancellation), log);
        var pom = await LoadAsync(path, engine, machine, cancellation);
        var project = new ProjectFile();
        var translation = new Translation(pom, project, folder, log);
        var shade = new ShadeImport(translation);
        var options = new RunOptionImport(translation);
        var pipFolders = new PipFolders(translation);
        project.Set(FlinkProperties.FlinkVersion, engine.Version);
        project.Set(BuildProperties.PythonEntry, options.Entry);
        var release = pom.Artifact.Version.Split('-')[0];
        if (Version.TryParse(release, out var version) && version.ToString() != "1.0.0")
        {
            project.Set(DotnetProperties.Version, pom.Artifact.Version);
        }

        DependencyImport.Run(translation, engine, shade);
        shade.Run();
        AddJava(translation);
        new AssemblyImport(translation, pipFolders).Run();
        options.AddJar();
        options.AddPythonPath(pipFolders);
        ReportTheRest(translation);

        var projectPath = Path.Combine(folder, ProjectFile.FileName(pom.Artifact.Id));
        project.Create(projectPath);
        return projectPath;
    }

    private static async Task<Pom> LoadAsync(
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

    /// <summary>The 1.20 of 1.20.0, 5.0.0-1.20 or iceberg-flink-runtime-1.20.</summary>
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
        var engine = wanted is null
            ? ServiceRuntimes.Default.Engine
            : all.Find(each => each.Number >= wanted) ?? all[^1];
        if (engine.Number != wanted)
        {
            var cause = wanted is null
                ? "The POM does not say which Flink it is for."
                : $"The service has no Flink {wanted}.";
            var fix =
                $"FlinkVersion is {engine.Version}: check that it is your application's runtime.";
            log.Report(Problems.NotImported.At(pom.Root.Location, cause, fix));
        }

        return engine;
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
        if (HasFiles(sources, "*.java"))
        {
            var pattern = translation.ProjectPath(sources) + "/**/*.java";
            translation.Project.AddFiles(ItemKinds.JavaSource, pattern, []);
        }

        var folders = (build?.List("resources", "resource") ?? [])
            .Select(resource => pom.Expand(resource.Value("directory") ?? "."))
            .DefaultIfEmpty("src/main/resources");
        foreach (var folder in folders.Where(folder => HasFiles(folder, "*")))
        {
            var what = $"the jar's resources in {translation.ProjectPath(folder)}";
            var fix = "Zip them as a jar, and name it in a JarReference.";
            translation.Lose((build ?? pom.Root).Location, what, fix);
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

        foreach (var module in pom.Root.List("modules", "module"))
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
